(* Maps: the paper's pieces, and how they are joined. *)

(* u takes [a, b] to [c, e] continuously, and inside it has the positive slope u'. *)
Definition is_map (u u' : R -> R) a b c e := a < b /\ u a = c /\ u b = e /\
  (forall x, a <= x <= b -> continuous u x) /\ forall x, a < x < b -> has_slope u x (u' x) /\ 0 < u' x.

Lemma map_rises {u u' a b c e} : is_map u u' a b c e -> forall x y, a <= x -> x < y -> y <= b -> u x < u y.
Proof.
  intros (_ & _ & _ & U & D) x y X O Y.
  destruct (MVT_gen u x y (fun t => if Rlt_dec 0 (u' t) then u' t else 1)) as (t & _ & E);
    rewrite ?Rmin_left, ?Rmax_right by lra.
  - intros t I. destruct (D t) as [[H <-] K]; [lra |].
    destruct (Rlt_dec _ _); [exact (Derive_correct _ _ (twice_once H)) | easy].
  - intros t I. apply continuity_pt_filterlim, U. lra.
  - destruct (Rlt_dec _ _); nra.
Qed.

Lemma map_inside {u u' a b c e} : is_map u u' a b c e -> forall x, a < x < b -> c < u x < e.
Proof. intros H x I. assert (U := map_rises H). destruct H as (_ & <- & <- & _). split; apply U; lra. Qed.

Lemma map_within {u u' a b c e} : is_map u u' a b c e -> forall x, a <= x <= b -> c <= u x <= e.
Proof.
  intros H x [I J]. assert (U := map_rises H). destruct H as (_ & <- & <- & _).
  split; [destruct I as [I | ->] | destruct J as [J | ->]]; try lra; apply Rlt_le, U; lra.
Qed.

Lemma map_continuous {u u' a b c e} : is_map u u' a b c e -> forall x, a <= x <= b -> continuous u x.
Proof. intros H. apply H. Qed.

Lemma map_after {u u' v v' a b c e lo hi} : is_map u u' c e lo hi -> is_map v v' a b c e ->
  is_map (fun x => u (v x)) (fun x => v' x * u' (v x)) a b lo hi.
Proof.
  intros (_ & U0 & U1 & U & U') H. assert (I := map_inside H). assert (J := map_within H).
  destruct H as (O & V0 & V1 & V & V'). split; [easy |]. do 2 (split; [congruence |]). split; intros x X.
  - apply continuous_after; auto.
  - destruct (U' _ (I x X)), (V' x X). split; [now apply slope_after | nra].
Qed.

Lemma slope_affine (u : R -> R) k t : (forall x, u x = u 0 + k * x) -> has_slope u t k.
Proof.
  intros H. apply (slope_intro u (fun _ => k)); [apply filter_forall; intros x | now auto_derive].
  apply (is_derive_ext (fun x => u 0 + k * x)); [auto | auto_derive; [easy | ring]].
Qed.

Lemma affine_map (u : R -> R) k a b c e : a < b -> 0 < k -> u a = c -> u b = e ->
  (forall x, u x = u 0 + k * x) -> is_map u (fun _ => k) a b c e.
Proof.
  intros O K U0 U1 H. do 3 (split; [easy |]). split; intros x _; assert (D := slope_affine u k x H); [| easy].
  apply continuous_derivable, twice_once, D.
Qed.

Lemma share_map {a b} : a < b -> is_map (share a b) (fun _ => / (b - a)) a b 0 1.
Proof. intros O. apply affine_map; [easy | apply Rinv_0_lt_compat; lra | intros; unfold share; field; lra ..]. Qed.

Lemma lerp_map {a b} : a < b -> is_map (lerp a b) (fun _ => b - a) 0 1 a b.
Proof. intros O. apply affine_map; intros; unfold lerp; lra. Qed.

Lemma share_lerp a b x : a < b -> share a b (lerp a b x) = x.
Proof. intros O. unfold share, lerp. field. lra. Qed.

Lemma lerp_share a b x : a < b -> lerp a b (share a b x) = x.
Proof. intros O. unfold share, lerp. field. lra. Qed.

(* The slope of `mobius a` where its value is y. *)
Definition gain a y := (a * y + (1 - a) * (1 - y))^2 / (a * (1 - a)).

Lemma mixture_positive a x : 0 < a < 1 -> 0 <= x <= 1 -> 0 < (1 - a) * x + a * (1 - x).
Proof. intros H I. destruct (Rle_dec a (1 / 2)); nra. Qed.

Lemma gain_positive a y : 0 < a < 1 -> 0 <= y <= 1 -> 0 < gain a y.
Proof. intros H I. assert (K := mixture_positive a (1 - y) H). apply Rdiv_lt_0_compat; [apply pow_lt |]; nra. Qed.

Lemma gain_continuous a y : continuous (gain a) y.
Proof. apply continuous_derivable. unfold gain. now auto_derive. Qed.

Lemma mobius_derive a x : 0 < a < 1 -> 0 <= x <= 1 -> is_derive (mobius a) x (gain a (mobius a x)).
Proof. intros H I. assert (K := mixture_positive a x H I). unfold gain, mobius. auto_derive; [| field]; lra. Qed.

Lemma mobius_is_map {a} : 0 < a < 1 -> is_map (mobius a) (fun x => gain a (mobius a x)) 0 1 0 1.
Proof.
  intros H. split; [lra |]. do 2 (split; [unfold mobius; field; lra |]). split; intros x I.
  - apply continuous_derivable. eexists. now apply mobius_derive.
  - assert (K := mixture_positive a x H). split.
    + apply (slope_intro _ (fun x => gain a (mobius a x))); [| unfold gain, mobius; auto_derive; lra].
      apply (locally_interval _ x 0 1); try apply I. simpl. intros. apply mobius_derive; lra.
    + apply gain_positive; [easy |]. unfold mobius. split; [apply Rle_div_r | apply Rle_div_l]; nra.
Qed.

Lemma mobius_half x : mobius (1 / 2) x = x.
Proof. unfold mobius. field. lra. Qed.

Lemma degree_positive m : 0 < INR (S m).
Proof. apply lt_0_INR. lia. Qed.

Lemma root_sign k x : 0 <= nth_root k x.
Proof. unfold nth_root. destruct (Rlt_dec 0 x); [apply Rlt_le, exp_pos | lra]. Qed.

Lemma root_of_positive k x : 0 < x -> nth_root k x = exp (/ INR k * ln x).
Proof. intros H. unfold nth_root. now destruct (Rlt_dec 0 x). Qed.

Lemma root_of_other k x : x <= 0 -> nth_root k x = 0.
Proof. intros H. unfold nth_root. destruct (Rlt_dec 0 x); lra. Qed.

Lemma root_of_one k : nth_root k 1 = 1.
Proof. rewrite root_of_positive, ln_1, Rmult_0_r by lra. apply exp_0. Qed.

Lemma power_of_root m x : 0 <= x -> nth_root (S m) x ^ S m = x.
Proof.
  intros [H | <-]; [| rewrite root_of_other by lra; simpl; ring]. assert (K := degree_positive m).
  rewrite root_of_positive, <- Rpower_pow by (easy || apply exp_pos). unfold Rpower. rewrite ln_exp.
  rewrite <- (exp_ln x H) at 2. apply f_equal. field. lra.
Qed.

Lemma root_of_power m x : 0 <= x -> nth_root (S m) (x ^ S m) = x.
Proof.
  intros [H | <-]; [| apply root_of_other; simpl; lra]. assert (K := degree_positive m).
  rewrite root_of_positive, <- Rpower_pow by (easy || now apply pow_lt). unfold Rpower. rewrite ln_exp.
  rewrite <- (exp_ln x H) at 2. apply f_equal. field. lra.
Qed.

Lemma root_slope m x : 0 < x -> has_slope (nth_root (S m)) x (/ (INR (S m) * nth_root (S m) x ^ m)).
Proof.
  intros H. assert (K := degree_positive m). assert (E := power_of_root m x (Rlt_le _ _ H)).
  assert (F := root_of_positive (S m)). set (k := INR (S m)) in *. clearbody k.
  apply (slope_ext (fun x => exp (/ k * ln x))).
  { generalize (open_gt 0 x H). apply filter_imp. intros y Y. now rewrite F. }
  replace (/ (k * _)) with (exp (/ k * ln x) / (k * x)).
  - apply (slope_intro _ (fun x => exp (/ k * ln x) / (k * x))); [| auto_derive; nra].
    generalize (open_gt 0 x H). apply filter_imp. intros y Y. auto_derive; [| field]; lra.
  - assert (Y := exp_pos (/ k * ln x)). rewrite <- F in * by easy. set (y := nth_root _ _) in *.
    clearbody y. rewrite <- E. simpl. field. repeat split; try apply pow_nonzero; lra.
Qed.

Lemma root_continuous m x : 0 <= x -> continuous (nth_root (S m)) x.
Proof.
  intros [H | <-]; [apply continuous_derivable, twice_once, (root_slope m x H) |].
  apply filterlim_locally. intros e. generalize (open_lt _ 0 (pow_lt e (S m) (cond_pos e))).
  apply filter_imp. intros y Y. assert (E := cond_pos e). assert (Z := root_sign (S m) y).
  enough (nth_root (S m) y < e) by (rewrite (root_of_other _ 0) by lra; apply (Rabs_def1 (_ - 0)); lra).
  destruct (Rle_dec y 0); [now rewrite root_of_other |]. apply Rnot_le_lt. intros D.
  rewrite <- (power_of_root m y) in Y by lra. revert Y. apply Rle_not_lt, pow_incr. lra.
Qed.

(* The radical's inverse. Its slope is `rate`, a power of the way from the zero. *)
Definition sigma m n x := match n with O => x ^ S m | _ => 1 - (1 - x) ^ S n end.
Definition power (m n : nat) := match n with O => m | _ => n end.
Definition way (n : nat) x := match n with O => x | _ => 1 - x end.

Lemma rate_power m n x : rate m n x = INR (S (power m n)) * way n x ^ power m n.
Proof. now destruct n. Qed.

Lemma rate_positive m n x : 0 < x < 1 -> 0 < rate m n x.
Proof.
  intros H. rewrite rate_power. apply Rmult_lt_0_compat; [apply degree_positive | apply pow_lt].
  destruct n; simpl; lra.
Qed.

Lemma rate_continuous m n x : continuous (rate m n) x.
Proof. apply continuous_derivable. destruct n; unfold rate; now auto_derive. Qed.

Lemma sigma_derive m n x : is_derive (sigma m n) x (rate m n x).
Proof. destruct n; unfold sigma, rate; (auto_derive; [easy | unfold Rminus; simpl; ring]). Qed.

Lemma sigma_range m n : sigma m n 0 = 0 /\ sigma m n 1 = 1 /\ forall x, 0 <= x <= 1 -> 0 <= sigma m n x <= 1.
Proof.
  assert (H : forall k x, 0 <= x <= 1 -> 0 <= x ^ k <= 1).
  { intros k x I. split; [now apply pow_le | rewrite <- (pow1 k); now apply pow_incr]. }
  destruct n as [|n]; unfold sigma; rewrite ?Rminus_0_r, pow1; do 2 (split; [simpl; ring |]); [apply H |].
  intros x I. specialize (H (S (S n)) (1 - x)). lra.
Qed.

Lemma radical_sigma m n x : 0 <= x <= 1 -> radical m n (sigma m n x) = x.
Proof.
  intros H. destruct n as [|n]; unfold radical, sigma; [now apply root_of_power |].
  replace (1 - (1 - _ ^ _)) with ((1 - x) ^ S (S n)) by ring. rewrite root_of_power; lra.
Qed.

Lemma radical_is_map m n : is_map (radical m n) (fun x => / rate m n (radical m n x)) 0 1 0 1.
Proof.
  assert (H : forall k x, 0 < x -> 0 < / (INR (S k) * nth_root (S k) x ^ k)).
  { intros k x I. apply Rinv_0_lt_compat, Rmult_lt_0_compat; [apply degree_positive | apply pow_lt].
    rewrite root_of_positive by easy. apply exp_pos. }
  assert (F : forall x, has_slope (fun x => 1 - x) x (-1)) by (intros; apply slope_affine; intros; ring).
  assert (G := fun x => continuous_derivable _ x (twice_once (proj1 (F x)))).
  split; [lra |]. destruct n as [|n]; unfold radical, rate.
  - rewrite root_of_one, root_of_other by lra. do 2 (split; [easy |]).
    split; intros x I; [now apply root_continuous | split; [now apply root_slope | now apply H]].
  - rewrite Rminus_0_r, root_of_one, (root_of_other _ (1 - 1)) by lra. do 2 (split; [ring |]). split; intros x I.
    + apply (continuous_after (fun x => 1 - x)), G.
      apply (continuous_after (nth_root _)); [apply G | apply root_continuous; lra].
    + replace (1 - (1 - nth_root _ _)) with (nth_root (S (S n)) (1 - x)) by ring. split; [| apply H; lra].
      replace (/ _) with (-1 * / (INR (S (S n)) * nth_root (S (S n)) (1 - x) ^ S n) * -1) by ring.
      apply (slope_after (u := fun x => 1 - x) (F _)), (slope_after (u := nth_root _)), F. apply root_slope. lra.
Qed.

Lemma radical_plain x : 0 <= x <= 1 -> radical 0 0 x = x.
Proof. intros H. rewrite <- (radical_sigma 0 0 x H) at 2. simpl. now rewrite Rmult_1_r. Qed.

Lemma piecewise_on {n u a b} v (k : nat -> R -> R) : is_partition n u a b ->
  for_pieces n (fun i => k i 0 = 0 /\ k i 1 = 1) ->
  for_pieces n (fun i => forall x, u i <= x <= u (S i) ->
    piecewise n u v k x = lerp (v i) (v (S i)) (k i (share (u i) (u (S i)) x))).
Proof.
  intros H K. assert (U := partition_rises H). destruct H as (_ & _ & H).
  induction n as [|n IH]; intros i I x J; [lia |]. cbn [piecewise].
  specialize (IH (earlier_pieces H) (earlier_pieces K) ltac:(intros; apply U; lia)).
  destruct (Nat.eq_dec i n) as [-> | D], (Rlt_dec (u n) x) as [O | O]; [easy | | | apply IH; [lia | easy]].
  - replace x with (u n) by lra. destruct (share_map (H n I)) as (_ & -> & _), (K n I) as [-> _].
    destruct n as [|n]; [unfold lerp; simpl; ring |]. assert (V := H n ltac:(lia)). simpl in V.
    rewrite (IH n) by (lia || lra). destruct (share_map V) as (_ & _ & -> & _), (K n) as [_ ->]; [lia |].
    unfold lerp. ring.
  - specialize (U (S i) n ltac:(lia)). lra.
Qed.

Lemma map_bijection {u u' a b c e} r : is_map u u' a b c e ->
  (forall x, a <= x <= b -> r x = u x) -> is_bijection r a b c e.
Proof.
  intros H E. assert (U := map_rises H). destruct H as (O & <- & <- & H & _).
  do 2 (split; [apply E; lra |]). repeat split.
  - intros x y X I Y. rewrite 2!E by lra. now apply U.
  - apply (continuous_on_ext _ u); [intros; symmetry; auto | now apply continuous_on_forall].
  - intros t I. destruct (f_interv_is_interv u a b t O I) as (x & X & <-); [| exists x; auto].
    intros x X. now apply continuity_pt_filterlim, H.
Qed.

Lemma bijection_joined r a b c u v y : a <= b <= c ->
  is_bijection r a b u v -> is_bijection r b c v y -> is_bijection r a c u y.
Proof.
  intros O (U0 & U1 & U & UC & UI) (V0 & V1 & V & VC & VI). do 2 (split; [easy |]). repeat split.
  - intros x x' X I X'. destruct (Rle_dec x' b); [now apply U |]. destruct (Rle_dec b x); [now apply V |].
    apply Rlt_trans with (r b); [apply U | apply V]; lra.
  - intros x X P H.
    assert (K : forall lo hi, continuous_on (fun x => lo <= x <= hi) r ->
      locally x (fun t => lo <= t <= hi -> P (r t))).
    { intros lo hi K. destruct (Rlt_dec x lo) as [D | D]; [| destruct (Rlt_dec hi x) as [E | E]].
      - generalize (open_lt lo x D). apply filter_imp. intros; lra.
      - generalize (open_gt hi x E). apply filter_imp. intros; lra.
      - apply (K x); [lra | easy]. }
    generalize (filter_and _ _ (K _ _ UC) (K _ _ VC)). apply (filter_imp (F := locally x)).
    intros t [I J] D. destruct (Rle_dec t b); [apply I | apply J]; lra.
  - intros t I. destruct (Rle_dec t v); [destruct (UI t) as [x X] | destruct (VI t) as [x X]];
      try exists x; lra.
Qed.

Lemma bijection_of_pieces {n u a b} v r : (0 < n)%nat -> is_partition n u a b ->
  for_pieces n (fun i => is_bijection r (u i) (u (S i)) (v i) (v (S i))) -> is_bijection r a b (v O) (v n).
Proof.
  intros I H F. assert (U := partition_rises H). destruct H as (<- & <- & _).
  induction I as [|n I IH]; [apply F; lia |].
  apply bijection_joined with (u n) (v n); [split; apply U; lia | | exact (last_piece F)].
  apply IH; [exact (earlier_pieces F) | intros; apply U; lia].
Qed.
