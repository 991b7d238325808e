(* From a speed |g/d| sqrt f to the theorem's hypotheses, and to integrals that Interval can enclose. *)

Definition anchor (lo hi : R) (n : nat) := match n with O => lo | _ => hi end.

(* The speed on [lo, hi], with the zero at its anchor divided out of g to leave G. F and D are f and d in a
   form that cancels less there. *)
Definition has_form speed p lo hi m n (G F D : R -> R) :=
  is_speed speed /\ lo < hi /\ almost_all lo hi (fun t => norm2 p t <> 0) /\ forall t, lo <= t <= hi ->
    continuous (fun t => Rabs (G t / D t) * sqrt (F t)) t /\ 0 < D t /\ 0 < F t /\ smooth p t /\ (norm2 p t <> 0 ->
      speed p t = Rabs (G t / D t) * sqrt (F t) * ((hi - lo) * way n (share lo hi t)) ^ power m n).

Lemma anchor_distance lo hi n t : lo < hi -> lo <= t <= hi ->
  Rabs (t - anchor lo hi n) = (hi - lo) * way n (share lo hi t).
Proof. intros O I. destruct n; simpl; [rewrite Rabs_pos_eq | rewrite Rabs_left1]; unfold share; try field; lra. Qed.

Lemma form_intro {speed p g f d a b P rest c k lo hi m n F D} : speed_is speed p g f d a b -> divides g P rest c k ->
  a <= lo /\ lo < hi <= b -> c = anchor lo hi n /\ k = power m n ->
  (forall t, F t = poly f t) -> (forall t, D t = poly d t) -> has_form speed p lo hi m n (deflated P rest c k) F D.
Proof.
  intros (Law & E & H) G O [Anchor Power] EF ED. unfold has_form. rewrite <- Power.
  do 2 (split; [easy |]). split; [now apply (almost_imp E) |].
  intros t I. destruct (H t) as (U & V & Smooth & Form); [lra |]. rewrite EF, ED. split; [| do 3 (split; [easy |])].
  - apply (continuous_ext (fun t => Rabs (deflated P rest c k t / poly d t) * sqrt (poly f t)));
      [intros; now rewrite EF, ED |].
    apply continuous_times; [apply continuous_Rabs_comp | apply continuous_sqrt_comp, poly_continuous].
    apply continuous_derivable. unfold deflated. auto_derive. repeat split; [eexists; apply poly_derive .. | lra].
  - intros ->%Form. rewrite <- anchor_distance, <- Anchor, G, RPow_abs by easy. unfold Rdiv. rewrite !Rabs_mult. ring.
Qed.

Lemma form_piece {speed p lo hi m n G F D} (Q : R -> R -> Prop) : has_form speed p lo hi m n G F D ->
  (forall t y, lo <= t <= hi -> 0 <= y -> (y = 0 <-> G t = 0) -> Q t y) ->
  exists V, is_piece speed p lo hi m n V /\ forall t c, lo <= t <= hi -> 0 < c -> Q t (c * V t).
Proof.
  intros (Law & O & E & H) HQ. assert (K := degree_positive (power m n)).
  set (k := (hi - lo) * (hi - lo) ^ power m n / INR (S (power m n))).
  exists (fun t => k * (Rabs (G t / D t) * sqrt (F t))). split.
  - do 3 (split; [easy |]). intros t I. destruct (H t I) as (U & _ & _ & Smooth & Form).
    split; [exact (continuous_times _ _ t (continuous_const k t) U) | split; [easy |]].
    intros ->%Form. rewrite rate_power, Rpow_mult_distr. unfold k. field. lra.
  - intros t c I J. destruct (H t I) as (_ & U & V%sqrt_lt_R0 & _).
    assert (0 < k) by (apply Rdiv_lt_0_compat; [apply Rmult_lt_0_compat; [| apply pow_lt] |]; lra).
    rewrite Rabs_div, (Rabs_pos_eq (D t)) by lra.
    replace (c * _) with (c * k * sqrt (F t) / D t * Rabs (G t)) by (field; lra).
    assert (W : 0 < c * k * sqrt (F t) / D t) by auto using Rdiv_lt_0_compat, Rmult_lt_0_compat.
    assert (Y := Rabs_pos (G t)). apply HQ; [easy | nra |].
    split; [intros; apply Rabs_eq_0; nra | intros ->; rewrite Rabs_R0; ring].
Qed.

(* The paper's main theorem rests on this: nothing that is left of g has a zero on the piece. *)
Lemma positive_piece {speed p lo hi m n G F D e} : has_form speed p lo hi m n G F D ->
  (forall t, lo <= t <= hi -> 0 < e * G t) ->
  exists V, is_piece speed p lo hi m n V /\ forall t c, lo <= t <= hi -> 0 < c -> 0 < c * V t.
Proof.
  intros H Sign. apply (form_piece (fun _ y => 0 < y) H). intros t y I%Sign [Y | Y] E; [easy |].
  symmetry in Y. apply E in Y. rewrite Y in I. lra.
Qed.

Lemma plain_form {speed p g f d a b lo hi} : speed_is speed p g f d a b -> a <= lo /\ lo < hi <= b ->
  has_form speed p lo hi 0 0 (deflated [] g lo 0) (poly f) (poly d).
Proof. intros H O. now apply (form_intro H (divides_0 g lo)). Qed.

(* Without radicals, any knots will do, and the new speed is zero just where the old one is. *)
Lemma plain_plan {speed p g f d a b n knot} : speed_is speed p g f d a b -> is_partition n knot a b ->
  is_plan speed p (fun t y => 0 <= y /\ (y = 0 <-> poly g t = 0)) n knot (fun _ => O) a b.
Proof.
  intros H K. split; [easy |]. intros i I.
  apply (form_piece (fun t y => 0 <= y /\ (y = 0 <-> poly g t = 0)) (plain_form H (partition_piece K i I))).
  intros t y _. unfold deflated. simpl. now rewrite Rmult_1_l.
Qed.

Lemma form_square {speed p lo hi m n G F D} : has_form speed p lo hi m n G F D -> almost_all lo hi (fun t =>
  speed p t ^ 2 = (G t / D t)^2 * F t * (((hi - lo) * way n (share lo hi t)) ^ power m n)^2).
Proof.
  intros (_ & O & E & H). apply (almost_imp E); try lra. intros t I Z.
  destruct (H t) as (_ & _ & U & _ & ->); [lra | | easy].
  now rewrite 2!(Rpow_mult_distr _ _ 2), pow2_abs, pow2_sqrt by lra.
Qed.

Lemma turning_form {speed p lo hi m n G F D e} : has_form speed p lo hi m n G F D ->
  (forall t, lo <= t <= hi -> 0 < e * G t) -> e = 1 \/ e = -1 -> RInt (speed p) lo hi
  = RInt (fun t => e * G t / D t * sqrt (F t) * ((hi - lo) * way n (share lo hi t)) ^ power m n) lo hi :> R.
Proof.
  intros (_ & O & E & H) Sign Unit. apply almost_RInt, (almost_imp E); try lra. intros t I Z.
  destruct (H t) as (_ & U & _ & _ & ->); [lra | | easy]. specialize (Sign t ltac:(lra)).
  rewrite Rabs_div, (Rabs_pos_eq (D t)) by lra.
  destruct Unit as [-> | ->]; [rewrite Rabs_pos_eq | rewrite Rabs_left]; try field; lra.
Qed.

Lemma energy_form {speed p lo hi m n G F D} : has_form speed p lo hi m n G F D ->
  RInt (fun t => speed p t ^ 2) lo hi
  = RInt (fun t => (G t / D t)^2 * F t * (((hi - lo) * way n (share lo hi t)) ^ power m n)^2) lo hi :> R.
Proof. intros H. exact (almost_RInt _ _ lo hi (proj1 (proj2 H)) (form_square H)). Qed.

Lemma moment_form {speed p lo hi m n G F D} (v : R -> R) : has_form speed p lo hi m n G F D ->
  moment (speed p) lo hi m n v = (hi - lo) * RInt (fun t => (G t / D t)^2 * F t *
    (((hi - lo)^2 * way n (share lo hi t)) ^ power m n / INR (S (power m n)) * v (sigma m n (share lo hi t)))) lo hi.
Proof.
  intros H. assert (O := proj1 (proj2 H)).
  apply (f_equal (Rmult _)), almost_RInt, (almost_imp (form_square H)); try lra.
  intros t I ->. assert (K := rate_positive m n _ (map_inside (share_map O) t I)). rewrite rate_power in *.
  replace ((hi - lo)^2) with ((hi - lo) * (hi - lo)) by ring. rewrite !(Rpow_mult_distr _ _ (power m n)).
  generalize (G t / D t). intros y. field. split; intros Z; rewrite Z in K; lra.
Qed.

Lemma straight_turning {speed p f d a b} : speed_is speed p [] f d a b -> a < b -> RInt (speed p) a b = 0 :> R.
Proof.
  intros (_ & E & H) O. rewrite (almost_RInt _ (fun _ => 0) a b O), RInt_const; [apply Rmult_0_r |].
  apply (almost_imp E); try lra. intros t I Z. destruct (H t) as (_ & _ & _ & ->); [lra | | easy].
  simpl. unfold Rdiv. rewrite Rmult_0_l, Rabs_R0. ring.
Qed.

Lemma total_turning {speed p g f d a b n knot} : speed_is speed p g f d a b -> is_partition n knot a b ->
  RInt (speed p) a b = total (fun i => RInt (speed p) (knot i) (knot (S i))) n :> R.
Proof. intros H K. exact (plan_turning (plain_plan H K)). Qed.

Lemma total_energy {speed p g f d a b n knot} : speed_is speed p g f d a b -> is_partition n knot a b ->
  RInt (fun t => speed p t ^ 2) a b = total (fun i => RInt (fun t => speed p t ^ 2) (knot i) (knot (S i))) n :> R.
Proof.
  intros H K. assert (F := fun i I => plain_form H (partition_piece K i I)). destruct K as (<- & <- & _).
  apply is_RInt_unique, integral_joined. intros i I. destruct (F i I) as (_ & O & E & U).
  apply (RInt_correct (fun t => speed p t ^ 2)). eexists.
  refine (almost_integral _ _ _ _ _ O _ (integral_exists _ _ _ O (fun t J => continuous_square _ t (proj1 (U t J))))).
  apply (almost_imp E); try lra. intros t J Z. destruct (U t) as (_ & _ & _ & _ & ->); [lra | simpl; ring | easy].
Qed.

(* The curve as it is given, with its domain scaled to [0, 1]. *)
Lemma affine_energy {speed p g f d a b} r : speed_is speed p g f d a b -> a < b ->
  (forall x, 0 <= x <= 1 -> r x = lerp a b x) ->
  has_energy speed (after p r) (RInt (speed p) a b) ((b - a) * RInt (fun t => speed p t ^ 2) a b).
Proof.
  intros H O F. assert (P := plain_plan H (ends_partition O)). generalize (any_energy P (affine_follows F)).
  apply eq_ind with (P := fun eta => _ -> has_energy _ _ _ eta) (1 := fun E => E).
  destruct (proj2 P 0%nat Nat.lt_0_1) as (V & Piece & _). unfold total, cost, moment_of. simpl in Piece.
  cbn [sum seq fold_right ends]. transitivity (moment (speed p) a b 0 0 (fun _ => 1)).
  - rewrite (moment_linear (fun _ => 1) 1 1 1 Piece); [field | intros; unfold near, mixed, far; ring].
  - apply (f_equal (Rmult _)), (almost_RInt _ _ a b O), almost_always. intros t _. simpl. field.
Qed.
