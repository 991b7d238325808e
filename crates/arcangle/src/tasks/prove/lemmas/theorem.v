(* The theorem about any map on some knots, and about the best one. *)

(* Each piece has its V. `is_value t y` holds of the speed y that any of the maps has where it reaches t. *)
Definition is_plan speed p (is_value : R -> R -> Prop) n knot (order : nat -> nat) a b :=
  is_partition n knot a b /\ for_pieces n (fun i => exists V,
    is_piece speed p (knot i) (knot (S i)) (order i) (order (S i)) V /\
    forall t c, knot i <= t <= knot (S i) -> 0 < c -> is_value t (c * V t)).
Definition follows_all r n z alpha knot (order : nat -> nat) := is_partition n z 0 1 /\
  for_pieces n (fun i => follows r (z i) (z (S i)) (alpha i) (knot i) (knot (S i)) (order i) (order (S i))).
Definition moment_of w knot (order : nat -> nat) i := moment w (knot i) (knot (S i)) (order i) (order (S i)).

(* What a piece adds to the integral of the squared speed, times its share of [0, 1]. *)
Definition cost (weigh : (R -> R) -> R) k := (1 - k) / k * weigh near + weigh mixed + k / (1 - k) * weigh far.
Definition ratio y eta := if Req_EM_T y 0 then 1 else y^2 / eta.
Definition has_energy speed q y eta :=
  has_uniformity speed q /\ mean (speed q) = y /\ uniformity (speed q) = ratio y eta.

Lemma energy_intro speed q y eta : almost_all 0 1 (regular q) ->
  is_RInt (speed q) 0 1 y -> is_RInt (fun x => speed q x ^ 2) 0 1 eta -> has_energy speed q y eta.
Proof.
  intros H I J. assert (E : mean (speed q) = y) by now apply is_RInt_unique.
  assert (V : is_RInt (fun x => (speed q x - y)^2) 0 1 (eta - y^2)).
  { apply (integral_ext (integral_plus (integral_plus J (integral_times (-2 * y) I)) (is_RInt_const 0 1 (y^2))));
      [intros | change (scal ?u ?v) with (u * v)]; ring. }
  unfold has_energy, has_uniformity, uniformity, variance, ratio. rewrite E, (is_RInt_unique _ _ _ _ V).
  repeat split; [easy | eexists; eassumption .. |]. destruct (Req_EM_T y 0); [easy |].
  apply is_RInt_ge_0 in V; [field; split; nra | lra | intros; apply pow2_ge_0].
Qed.

Lemma any_bijection {speed p Q n knot order a b r z alpha} : is_plan speed p Q n knot order a b ->
  follows_all r n z alpha knot order -> is_bijection r 0 1 a b /\ for_pieces n (fun i => r (z i) = knot i).
Proof.
  intros [(<- & <- & K) _] [Z F]. assert (H := fun i I => follows_bijection (F i I) (K i I)).
  split; [exact (bijection_of_pieces knot r (partition_nonempty Z) Z H) | exact (fun i I => proj1 (H i I))].
Qed.

Lemma any_speed {speed p Q n knot order a b r z alpha} : is_plan speed p Q n knot order a b ->
  follows_all r n z alpha knot order -> for_pieces n (fun i => forall x, z i <= x <= z (S i) ->
    exists y, has_speed speed p r (z i) (z (S i)) x y /\ Q (r x) y).
Proof.
  intros [_ H] [_ F] i I x J. destruct (H i I) as (V & P & K), (piece_speed P (F i I) x J) as (U & c & O & W). eauto.
Qed.

Lemma plan_turning {speed p Q n knot order a b} : is_plan speed p Q n knot order a b ->
  RInt (speed p) a b = total (fun i => RInt (speed p) (knot i) (knot (S i))) n.
Proof.
  intros [(<- & <- & _) H]. apply is_RInt_unique, integral_joined. intros i I. destruct (H i I) as (V & P & _).
  apply (RInt_correct (speed p)). eexists. exact (piece_turning P).
Qed.

Lemma any_energy {speed p Q n knot order a b r z alpha} : is_plan speed p Q n knot order a b ->
  follows_all r n z alpha knot order -> has_energy speed (after p r) (RInt (speed p) a b)
    (total (fun i => cost (moment_of (speed p) knot order i) (alpha i) / (z (S i) - z i)) n).
Proof.
  intros H [(Z & E & _) F]. rewrite (plan_turning H). destruct H as [_ H].
  apply energy_intro; rewrite <- Z at 1; rewrite <- E at 1;
    [apply almost_joined | apply integral_joined ..]; intros i I; destruct (H i I) as (V & P & _); specialize (F i I).
  - apply (almost_imp (proj2 (new_speed P F))); [lra .. | tauto].
  - exact (new_turning P F).
  - apply (integral_ext (new_energy (fun _ => 1) P F (continuous_const 1))); [intros; ring |].
    destruct F as (O & K & _).
    rewrite (moment_linear _ ((1 - alpha i) / alpha i) 1 (alpha i / (1 - alpha i)) P).
    + unfold cost, moment_of. field. lra.
    + intros y. unfold gain, near, mixed, far. field. lra.
Qed.

(* The paper's phi and phi o m are such maps, and so is the affine one. *)

Definition radicals n s knot (order : nat -> nat) := piecewise n s knot (fun i => radical (order i) (order (S i))).
Definition composed n s z alpha knot order x := radicals n s knot order (piecewise n z s (fun i => mobius (alpha i)) x).

Lemma radicals_follow {n s} knot order : is_partition n s 0 1 ->
  follows_all (radicals n s knot order) n s (fun _ => 1 / 2) knot order.
Proof.
  intros H. split; [easy |]. intros i I. split; [now apply H | split; [lra |]]. intros x J.
  unfold to_unit. rewrite mobius_half. refine (piecewise_on knot (fun i => radical _ _) H _ i I x J).
  intros j _. split; apply radical_is_map.
Qed.

Lemma composed_follows {n s z alpha} knot order : is_partition n s 0 1 -> is_admissible n z alpha ->
  follows_all (composed n s z alpha knot order) n z alpha knot order.
Proof.
  intros H [Z K]. split; [easy |]. intros i I. assert (O : z i < z (S i)) by now apply Z.
  split; [easy | split; [now apply K |]]. intros x J. unfold composed.
  rewrite (piecewise_on s (fun i => mobius (alpha i)) Z
    ltac:(intros j D; split; apply (mobius_is_map (K j D))) i I x J).
  destruct (proj2 (radicals_follow knot order H) i I) as (D & _ & ->).
  - unfold to_unit. now rewrite mobius_half, share_lerp.
  - exact (map_within (lerp_map D) _ (map_within (to_unit_map O (K i I)) x J)).
Qed.

Definition ends (a b : R) (i : nat) := match i with O => a | _ => b end.

Lemma ends_partition {a b} : a < b -> is_partition 1 (ends a b) a b.
Proof. intros O. repeat split. apply next_piece; [easy | apply no_pieces]. Qed.

Lemma affine_follows {r a b} : (forall x, 0 <= x <= 1 -> r x = lerp a b x) ->
  follows_all r 1 (ends 0 1) (fun _ => 1 / 2) (ends a b) (fun _ => O).
Proof.
  intros H. split; [exact (ends_partition Rlt_0_1) | apply next_piece; [simpl | apply no_pieces]].
  repeat (split; [lra |]). intros x I. unfold from_unit, to_unit, share.
  rewrite mobius_half, radical_plain, H by lra. apply f_equal. field.
Qed.

(* Without radicals, with alpha = 1/2, and with S and Z in proportion to T, the map is affine. *)
Lemma kept_parameter {n knot a b} z : is_partition n knot a b -> a < b -> (forall i, z i = share a b (knot i)) ->
  is_admissible n z (fun _ => 1 / 2) /\ forall r, follows_all r n z (fun _ => 1 / 2) knot (fun _ => O) ->
  forall x, 0 <= x <= 1 -> r x = lerp a b x.
Proof.
  intros H O E. assert (G := share_map O). split.
  - split; [| intros i _; lra]. assert (U := partition_piece H). destruct H as (Z & Y & _).
    repeat split; [rewrite E, Z; apply G | rewrite E, Y; apply G |]. intros i I. rewrite 2!E.
    apply (map_rises G); now apply U.
  - intros r [Z F]. assert (I := partition_nonempty Z). destruct Z as (<- & <- & _), H as (_ & _ & H).
    enough (K : for_pieces n (fun i => forall x, z i <= x <= z (S i) -> r x = lerp a b x)).
    { clear F H. induction I as [|n I IH]; [apply K; lia |]. intros x J.
      destruct (Rle_dec x (z n)); [apply (IH (earlier_pieces K)) | apply (last_piece K)]; lra. }
    intros i J x X. destruct (F i J) as (D & _ & ->); [| easy]. specialize (H i J). unfold from_unit, to_unit.
    rewrite mobius_half, radical_plain by exact (map_within (share_map D) x X).
    rewrite 2!E. unfold lerp, share. field. lra.
Qed.

(* The best shares are in proportion to square roots, by Cauchy's inequality. *)

Lemma roots_next u n : roots u (S n) = roots u n + sqrt (u n).
Proof. apply (total_next (fun i => sqrt (u i))). Qed.

Lemma best_shares {n u} z : (0 < n)%nat -> for_pieces n (fun i => 0 < u i) -> (forall i, z i = roots u i / roots u n) ->
  0 < roots u n /\ is_partition n z 0 1 /\ (forall i, z (S i) - z i = sqrt (u i) / roots u n) /\
  total (fun i => u i / (z (S i) - z i)) n = roots u n ^ 2.
Proof.
  intros I H E. assert (U := fun i J => sqrt_lt_R0 _ (H i J)). assert (O : 0 < roots u n).
  { clear E H. induction I as [|n I IH]; rewrite roots_next.
    - change (roots u 0) with 0. specialize (U O Nat.lt_0_1). lra.
    - apply Rplus_lt_0_compat; [apply IH; intros |]; apply U; lia. }
  assert (D : forall i, z (S i) - z i = sqrt (u i) / roots u n) by (intros; rewrite 2!E, roots_next; field; lra).
  repeat split; [easy | rewrite E; change (roots u 0) with 0; field; lra | rewrite E; field; lra | | easy |].
  - intros i J. apply Rminus_lt_0. rewrite D. apply Rdiv_lt_0_compat; auto.
  - rewrite (total_ext _ (fun i => roots u n * sqrt (u i))).
    + simpl. rewrite Rmult_1_r. generalize (roots u n) at 1 2. clear. intros k.
      induction n as [|n IH]; [unfold total, roots; simpl | rewrite total_next, roots_next, IH]; ring.
    + intros i J. specialize (U i J). rewrite D, <- (sqrt_sqrt (u i)) at 1 by now apply Rlt_le, H. field. lra.
Qed.

Lemma no_better_shares {n z} u v : is_partition n z 0 1 -> for_pieces n (fun i => 0 < u i <= v i) ->
  roots u n ^ 2 <= total (fun i => v i / (z (S i) - z i)) n.
Proof.
  intros (Z & E & H) U.
  enough (K : forall k, 2 * k * roots u n - k^2 * (z n - z O) <= total (fun i => v i / (z (S i) - z i)) n)
    by (specialize (K (roots u n)); rewrite Z, E in K; lra).
  clear E. intros k. induction n as [|n IH]; [unfold total, roots; simpl; lra |].
  specialize (IH (earlier_pieces H) (earlier_pieces U)). apply last_piece in H, U. rewrite total_next, roots_next.
  enough (2 * k * sqrt (u n) - k^2 * (z (S n) - z n) <= v n / (z (S n) - z n)) by lra.
  apply Rle_div_r; [lra |]. assert (Y := sqrt_sqrt (u n)).
  assert (V := pow2_ge_0 (sqrt (u n) - k * (z (S n) - z n))). lra.
Qed.

(* The best alpha, by the inequality of the means. *)
Lemma best_cost (weigh : (R -> R) -> R) : 0 < weigh near -> 0 < weigh far ->
  let best := 1 / (1 + sqrt (weigh far / weigh near)) in let least := 2 * sqrt (weigh near * weigh far) + weigh mixed in
  0 < best < 1 /\ cost weigh best = least /\ forall k, 0 < k < 1 -> least <= cost weigh k.
Proof.
  intros H K. cbv zeta. rewrite sqrt_div, sqrt_mult by lra. unfold cost.
  assert (U := sqrt_lt_R0 _ H). assert (V := sqrt_lt_R0 _ K).
  generalize (sqrt_sqrt _ (Rlt_le _ _ H)) (sqrt_sqrt _ (Rlt_le _ _ K)).
  set (u := sqrt (weigh near)) in *. set (v := sqrt (weigh far)) in *. clearbody u v. intros <- <-.
  replace (1 / (1 + v / u)) with (u / (u + v)) by (field; lra).
  repeat split; [apply Rlt_div_r; lra | apply Rlt_div_l; lra | field; lra |]. intros k I. apply Rminus_le_0.
  replace (_ - (2 * _ + _)) with (((1 - k) * u - k * v)^2 / (k * (1 - k))) by (field; lra).
  apply Rdiv_le_0_compat; [apply pow2_ge_0 | nra].
Qed.

Lemma ratio_falls y eta eta' : 0 < eta <= eta' -> ratio y eta' <= ratio y eta.
Proof.
  intros H. unfold ratio. destruct (Req_EM_T y 0); [lra |].
  apply Rmult_le_compat_l; [apply pow2_ge_0 | now apply Rinv_le_contravar].
Qed.

(* The paper's Section 3.3, for knots on whose pieces the moments are positive. *)
Definition is_best_phi speed p Q n knot order a b (L s : nat -> R) :=
  is_plan speed p Q n knot order a b /\ (0 < n)%nat /\
  for_pieces n (fun i => let weigh := moment_of (speed p) knot order i in
    0 < weigh near /\ 0 < weigh mixed /\ 0 < weigh far) /\
  (forall i, s i = roots L i / roots L n) /\ forall i, L i = (knot (S i) - knot i) *
    RInt (fun t => speed p t ^ 2 / rate (order i) (order (S i)) (share (knot i) (knot (S i)) t)) (knot i) (knot (S i)).

Theorem best_phi {speed p Q n knot order a b L s} : is_best_phi speed p Q n knot order a b L s ->
  let phi s := after p (radicals n s knot order) in
  for_pieces n (fun i => let weigh := moment_of (speed p) knot order i in L i = weigh near + weigh mixed + weigh far) /\
  (forall i, s (S i) - s i = sqrt (L i) / roots L n) /\ is_partition n s 0 1 /\
  has_energy speed (phi s) (RInt (speed p) a b) (roots L n ^ 2) /\
  forall s', is_partition n s' 0 1 ->
    has_uniformity speed (phi s') /\ uniformity (speed (phi s')) <= uniformity (speed (phi s)).
Proof.
  intros (H & I & Positive & Es & EL) phi. set (weigh := moment_of (speed p) knot order) in *. cbv zeta in Positive.
  assert (Sum : for_pieces n (fun i => L i = weigh i near + weigh i mixed + weigh i far)).
  { intros i J. destruct (proj2 H i J) as (V & P & _). transitivity (weigh i (fun _ => 1)).
    - rewrite EL. apply (f_equal (Rmult _)), RInt_ext. intros. symmetry. apply Rmult_1_r.
    - unfold weigh, moment_of. rewrite (moment_linear _ 1 1 1 P); intros; [| unfold near, mixed, far]; ring. }
  assert (K : for_pieces n (fun i => 0 < L i /\ cost (weigh i) (1 / 2) = L i)).
  { intros i J. specialize (Positive i J). rewrite (Sum i J). unfold cost. split; [lra | field]. }
  destruct (best_shares s I (fun i J => proj1 (K i J)) Es) as (O & Z & Steps & Total).
  assert (E := fun s' Z' => any_energy H (radicals_follow (s := s') knot order Z')). fold weigh in E.
  assert (Best := E s Z). rewrite (total_ext _ (fun i => L i / (s (S i) - s i))), Total in Best
    by (intros i J; now rewrite (proj2 (K i J))).
  do 4 (split; [easy |]). intros s' Z'. destruct (E s' Z') as (U & _ & Eq), Best as (_ & _ & Eq'). split; [easy |].
  unfold phi. rewrite Eq, Eq'. apply ratio_falls. split; [nra |].
  apply (no_better_shares L _ Z'). intros i J. destruct (K i J). lra.
Qed.

(* The paper's A, B and C are defined by p o phi, and are moments of p. *)
Lemma phi_moment {speed p Q n knot order a b s} (v : R -> R) : is_plan speed p Q n knot order a b ->
  is_partition n s 0 1 -> (forall y, ex_derive v y) -> for_pieces n (fun i =>
    RInt (fun x => speed (after p (radicals n s knot order)) x ^ 2 * v (share (s i) (s (S i)) x)) (s i) (s (S i))
    = moment_of (speed p) knot order i v / (s (S i) - s i) :> R).
Proof.
  intros [_ H] Z U i I. destruct (H i I) as (V & P & _). apply is_RInt_unique.
  apply (integral_ext (new_energy v P (proj2 (radicals_follow knot order Z) i I)
    (fun y => continuous_derivable v y (U y)))).
  - intros x. unfold to_unit. now rewrite mobius_half.
  - rewrite Rmult_comm. apply Rmult_eq_compat_r, (f_equal (Rmult _)), RInt_ext. intros t _.
    apply (f_equal (Rmult _)). unfold gain. field.
Qed.

(* The paper's Section 3.4. *)
Definition is_best_r speed p n knot order (s A B C M alpha z : nat -> R) := forall i,
  let weigh (v : R -> R) : R :=
    RInt (fun x => speed (after p (radicals n s knot order)) x ^ 2 * v (share (s i) (s (S i)) x)) (s i) (s (S i)) in
  A i = weigh near /\ B i = weigh mixed /\ C i = weigh far /\ M i = (s (S i) - s i) * (2 * sqrt (A i * C i) + B i) /\
  alpha i = 1 / (1 + sqrt (C i / A i)) /\ z i = roots M i / roots M n.

Theorem best_r {speed p Q n knot order a b L s A B C M alpha z} : is_best_phi speed p Q n knot order a b L s ->
  is_best_r speed p n knot order s A B C M alpha z ->
  let r s z alpha := after p (composed n s z alpha knot order) in
  for_pieces n (fun i => let weigh := moment_of (speed p) knot order i in let step := sqrt (L i) / roots L n in
    A i = weigh near / step /\ B i = weigh mixed / step /\ C i = weigh far / step /\
    M i = 2 * sqrt (weigh near * weigh far) + weigh mixed /\ alpha i = 1 / (1 + sqrt (weigh far / weigh near))) /\
  is_admissible n z alpha /\ has_energy speed (r s z alpha) (RInt (speed p) a b) (roots M n ^ 2) /\
  forall s' z' alpha', is_partition n s' 0 1 -> is_admissible n z' alpha' ->
    has_uniformity speed (r s' z' alpha') /\ uniformity (speed (r s' z' alpha')) <= uniformity (speed (r s z alpha)).
Proof.
  intros H Defs r. destruct (best_phi H) as (_ & Steps & Ps & _), H as (H & I & Positive & _).
  assert (Moments := fun v => phi_moment v H Ps). set (weigh := moment_of (speed p) knot order) in *.
  cbv zeta in Positive.
  match goal with |- ?Forms /\ _ => assert (F : Forms) end.
  { intros i J. destruct (Defs i) as (EA & EB & EC & -> & -> & _). cbv zeta in *. rewrite <- Steps.
    rewrite Moments in EA, EB, EC by (easy || apply weights_derivable).
    rewrite EA, EB, EC. specialize (Positive i J). assert (O : s i < s (S i)) by now apply Ps. repeat split.
    - replace (_ / _ * _) with (weigh i near * weigh i far * (/ (s (S i) - s i))^2) by (field; lra).
      rewrite sqrt_scaled by (apply Rinv_0_lt_compat; lra). field. lra.
    - do 3 apply f_equal. field. lra. }
  assert (K : for_pieces n (fun i => 0 < M i /\ 0 < alpha i < 1 /\ cost (weigh i) (alpha i) = M i /\
    forall k, 0 < k < 1 -> M i <= cost (weigh i) k)).
  { intros i J. destruct (F i J) as (_ & _ & _ & -> & ->). specialize (Positive i J).
    split; [assert (O := sqrt_pos (weigh i near * weigh i far)); lra | apply (best_cost (weigh i)); lra]. }
  destruct (best_shares (u := M) z I (fun i J => proj1 (K i J)) ltac:(apply Defs)) as (O & Z & _ & Total).
  assert (Own : is_admissible n z alpha) by (split; [easy | intros i J; now apply K]).
  assert (E := fun s' z' alpha' U V => any_energy H (@composed_follows n s' z' alpha' knot order U V)). fold weigh in E.
  assert (Best := E _ _ _ Ps Own). rewrite (total_ext _ (fun i => M i / (z (S i) - z i))), Total in Best
    by (intros i J; now destruct (K i J) as (_ & _ & -> & _)).
  do 3 (split; [easy |]). intros s' z' alpha' Ps' Other.
  destruct (E _ _ _ Ps' Other) as (U & _ & Eq), Best as (_ & _ & Eq'). split; [easy |].
  unfold r. rewrite Eq, Eq'. apply ratio_falls. split; [nra |].
  apply (no_better_shares M _ (proj1 Other)). intros i J. split; apply K; [easy .. | now apply Other].
Qed.
