(* One piece of a map: it takes [a, b] to [lo, hi], by a Mobius map and then a radical. *)

Definition to_unit a b k x := mobius k (share a b x).
Definition from_unit lo hi m n y := lerp lo hi (radical m n y).
Definition follows (r : R -> R) a b k lo hi m n := a < b /\ 0 < k < 1 /\
  forall x, a <= x <= b -> r x = from_unit lo hi m n (to_unit a b k x).

(* V is the speed under the radical alone. It is continuous because the radical's zero divides out. *)
Definition is_piece speed p lo hi m n (V : R -> R) :=
  is_speed speed /\ lo < hi /\ almost_all lo hi (fun t => norm2 p t <> 0) /\
  forall t, lo <= t <= hi -> continuous V t /\ smooth p t /\
    (norm2 p t <> 0 -> speed p t = rate m n (share lo hi t) / (hi - lo) * V t).

(* The integral of V^2 with a weight, in the curve's own parameter. *)
Definition moment (w : R -> R) lo hi m n (weight : R -> R) :=
  (hi - lo) * RInt (fun t => w t ^ 2 / rate m n (share lo hi t) * weight (sigma m n (share lo hi t))) lo hi.
Definition near y := (1 - y)^2.
Definition mixed y := 2 * y * (1 - y).
Definition far y := y^2.

Lemma weights_derivable : (forall y, ex_derive near y) /\ (forall y, ex_derive mixed y) /\ forall y, ex_derive far y.
Proof. split; [| split]; intros; unfold near, mixed, far; now auto_derive. Qed.

Lemma to_unit_map {a b k} : a < b -> 0 < k < 1 ->
  is_map (to_unit a b k) (fun x => / (b - a) * gain k (to_unit a b k x)) a b 0 1.
Proof. intros O K. exact (map_after (mobius_is_map K) (share_map O)). Qed.

Lemma from_unit_map {lo hi} m n : lo < hi ->
  is_map (from_unit lo hi m n) (fun y => / rate m n (radical m n y) * (hi - lo)) 0 1 lo hi.
Proof. intros O. exact (map_after (lerp_map O) (radical_is_map m n)). Qed.

Lemma mobius_substitution {a b k} (u : R -> R) : a < b -> 0 < k < 1 -> (forall y, 0 <= y <= 1 -> continuous u y) ->
  is_RInt (fun x => / (b - a) * gain k (to_unit a b k x) * u (to_unit a b k x)) a b (RInt u 0 1).
Proof.
  intros O K U. assert (H := to_unit_map O K). pose proof H as (_ & Z & E & _).
  rewrite <- Z at 1. rewrite <- E at 1. apply (substitution u); [easy |]. intros x I.
  split; [exact (U _ (map_within H x I)) | split].
  - apply (is_derive_comp (mobius k) (share a b)); [exact (mobius_derive k _ K (map_within (share_map O) x I)) |].
    unfold share. auto_derive; [easy | ring].
  - apply continuous_times; [apply continuous_const |].
    apply (continuous_after (gain k)); [exact (map_continuous H x I) | apply gain_continuous].
Qed.

Lemma radical_substitution {lo hi} m n (u v : R -> R) : lo < hi ->
  (forall t, lo <= t <= hi -> continuous u t) -> (forall y, continuous v y) ->
  is_RInt (fun t => rate m n (share lo hi t) / (hi - lo) * (u t * v (sigma m n (share lo hi t)))) lo hi
    (RInt (fun y => u (from_unit lo hi m n y) * v y) 0 1).
Proof.
  intros O U V. assert (H := from_unit_map m n O). assert (G := share_map O).
  destruct (sigma_range m n) as (Z & E & I). pose proof G as (_ & G0 & G1 & _).
  set (u' := fun y => u (from_unit lo hi m n y) * v y).
  replace (RInt u' 0 1) with (RInt u' (sigma m n (share lo hi lo)) (sigma m n (share lo hi hi))) by congruence.
  apply (almost_integral (fun t => / (hi - lo) * rate m n (share lo hi t) * u' (sigma m n (share lo hi t))));
    [easy | apply almost_always | apply (substitution u' (fun t => sigma m n (share lo hi t))); [easy |]]; intros t J.
  - unfold u', from_unit. rewrite radical_sigma, lerp_share by (easy || apply (map_within G); lra). field. lra.
  - specialize (I _ (map_within G t J)). split; [| split].
    + apply continuous_times; [| apply V].
      apply (continuous_after u); [exact (map_continuous H _ I) | exact (U _ (map_within H _ I))].
    + apply (is_derive_comp (sigma m n) (share lo hi)); [apply sigma_derive | unfold share; auto_derive; [easy | ring]].
    + apply continuous_times; [apply continuous_const |].
      apply (continuous_after (rate m n)); [exact (map_continuous G t J) | apply rate_continuous].
Qed.

Lemma piece_continuous {speed p lo hi m n V} : is_piece speed p lo hi m n V ->
  forall y, 0 <= y <= 1 -> continuous (fun y => V (from_unit lo hi m n y)) y.
Proof.
  intros (_ & O & _ & H) y I. assert (F := from_unit_map m n O).
  apply (continuous_after V); [exact (map_continuous F y I) | apply H, (map_within F y I)].
Qed.

Lemma piece_turning {speed p lo hi m n V} : is_piece speed p lo hi m n V ->
  is_RInt (speed p) lo hi (RInt (fun y => V (from_unit lo hi m n y)) 0 1).
Proof.
  intros (_ & O & E & H).
  rewrite (RInt_ext _ (fun y => V (from_unit lo hi m n y) * 1)) by (intros; symmetry; apply Rmult_1_r).
  generalize (radical_substitution m n V (fun _ => 1) O (fun t I => proj1 (H t I)) (continuous_const 1)).
  apply almost_integral, (almost_imp E); try lra. intros t I Z. rewrite Rmult_1_r. symmetry. apply H; [lra | easy].
Qed.

Lemma piece_moment {speed p lo hi m n V} (v : R -> R) : is_piece speed p lo hi m n V -> (forall y, continuous v y) ->
  is_RInt (fun y => V (from_unit lo hi m n y) ^ 2 * v y) 0 1 (moment (speed p) lo hi m n v).
Proof.
  intros P U. pose proof P as (_ & O & E & H).
  assert (J := radical_substitution m n (fun t => V t ^ 2) v O (fun t I => continuous_square V t (proj1 (H t I))) U).
  unfold moment. erewrite (almost_RInt _ _ lo hi O), (is_RInt_unique _ _ _ _ (integral_times (/ (hi - lo)) J)).
  - rewrite <- Rmult_assoc, Rinv_r, Rmult_1_l by lra. apply integral_exists; [lra |]. intros y I.
    apply continuous_times; [exact (continuous_square _ y (piece_continuous P y I)) | apply U].
  - apply (almost_imp E); try lra. intros t I Z. destruct (H t) as (_ & _ & ->); [lra | | easy].
    assert (K := rate_positive m n _ (map_inside (share_map O) t I)). field. lra.
Qed.

Lemma moment_linear {speed p lo hi m n V} (v : R -> R) i j k : is_piece speed p lo hi m n V ->
  (forall y, i * near y + j * mixed y + k * far y = v y) ->
  let weigh := moment (speed p) lo hi m n in weigh v = i * weigh near + j * weigh mixed + k * weigh far.
Proof.
  intros P H. assert (K := fun v D => piece_moment v P (fun y => continuous_derivable v y (D y))). cbv zeta.
  destruct weights_derivable as (Near & Mixed & Far).
  assert (D : forall y, ex_derive v y) by (intros; apply (ex_derive_ext _ _ _ H); now auto_derive).
  rewrite <- (is_RInt_unique _ _ _ _ (K v D)). apply is_RInt_unique.
  apply (integral_ext (integral_plus (integral_plus (integral_times i (K _ Near)) (integral_times j (K _ Mixed)))
    (integral_times k (K _ Far)))); [intros y; rewrite <- H; ring | easy].
Qed.

Lemma follows_bijection {r a b k lo hi m n} : follows r a b k lo hi m n -> lo < hi -> is_bijection r a b lo hi.
Proof. intros (O & K & F) I. exact (map_bijection r (map_after (from_unit_map m n I) (to_unit_map O K)) F). Qed.

(* The speed of p o r inside a piece, by the law of speeds. *)
Lemma new_speed {speed p lo hi m n V r a b k} : is_piece speed p lo hi m n V -> follows r a b k lo hi m n ->
  let has_formula x := regular (after p r) x /\
    speed (after p r) x = / (b - a) * gain k (to_unit a b k x) * V (from_unit lo hi m n (to_unit a b k x)) in
  (forall x, a < x < b -> norm2 p (r x) <> 0 -> has_formula x) /\ almost_all a b has_formula.
Proof.
  intros (Law & I & E & H) (O & K & F) has_formula. assert (G := map_after (from_unit_map m n I) (to_unit_map O K)).
  assert (W : forall x, a < x < b -> norm2 p (r x) <> 0 -> has_formula x).
  { intros x J Z. pose proof G as (_ & _ & _ & _ & D). destruct (D x J) as [U U'].
    apply (slope_ext _ r) in U as [U Slope];
      [| apply (locally_interval _ x a b); try apply J; simpl; intros; symmetry; apply F; lra].
    rewrite <- Slope in U'. destruct (H (r x)) as (_ & Smooth & Form); [rewrite F by lra; apply (map_within G); lra |].
    split; [now apply regular_after |]. rewrite Law, Form, Slope, F by (easy || lra).
    assert (Y := rate_positive m n _ (map_inside (radical_is_map m n) _ (map_inside (to_unit_map O K) x J))).
    unfold from_unit. rewrite share_lerp by easy. field. lra. }
  split; [easy |]. apply (almost_imp (almost_pulled _ a b lo hi _ (map_inside G) (map_rises G) E)); try lra.
  intros x J Z. apply W; [easy | now rewrite F by lra].
Qed.

Lemma piece_speed {speed p lo hi m n V r a b k} : is_piece speed p lo hi m n V -> follows r a b k lo hi m n ->
  forall x, a <= x <= b -> lo <= r x <= hi /\ exists c, 0 < c /\ has_speed speed p r a b x (c * V (r x)).
Proof.
  intros P F x I. destruct (new_speed P F) as [W E]. destruct F as (O & K & F). rewrite (F x I).
  assert (G := to_unit_map O K). assert (J := map_within G x I).
  split; [exact (map_within (from_unit_map m n (proj1 (proj2 P))) _ J) |].
  exists (/ (b - a) * gain k (to_unit a b k x)). split; [| split; [| apply W]].
  - apply Rmult_lt_0_compat; [apply Rinv_0_lt_compat; lra | now apply gain_positive].
  - apply (almost_limit (fun x => / (b - a) * gain k (to_unit a b k x) * V (from_unit lo hi m n (to_unit a b k x)))).
    + apply (almost_imp E); try lra. now intros t _ [_ ->].
    + apply (continuous_after (fun y => / (b - a) * gain k y * V (from_unit lo hi m n y)));
        [exact (map_continuous G x I) |].
      apply continuous_times; [| exact (piece_continuous P _ J)].
      apply continuous_times; [apply continuous_const | apply gain_continuous].
Qed.

Lemma new_turning {speed p lo hi m n V r a b k} : is_piece speed p lo hi m n V -> follows r a b k lo hi m n ->
  is_RInt (speed (after p r)) a b (RInt (speed p) lo hi).
Proof.
  intros P F. destruct (new_speed P F) as [_ E], F as (O & K & _). rewrite (is_RInt_unique _ _ _ _ (piece_turning P)).
  generalize (mobius_substitution _ O K (piece_continuous P)).
  apply almost_integral, (almost_imp E); try lra. now intros t _ [_ ->].
Qed.

Lemma new_energy {speed p lo hi m n V r a b k} (v : R -> R) : is_piece speed p lo hi m n V ->
  follows r a b k lo hi m n -> (forall y, continuous v y) ->
  is_RInt (fun x => speed (after p r) x ^ 2 * v (to_unit a b k x)) a b
    (/ (b - a) * moment (speed p) lo hi m n (fun y => gain k y * v y)).
Proof.
  intros P F U. destruct (new_speed P F) as [_ E], F as (O & K & _).
  assert (G := fun y => continuous_times _ _ y (gain_continuous k y) (U y)).
  rewrite <- (is_RInt_unique _ _ _ _ (piece_moment (fun y => gain k y * v y) P G)).
  generalize (integral_times (/ (b - a)) (mobius_substitution _ O K
    (fun y I => continuous_times _ _ y (continuous_square _ y (piece_continuous P y I)) (G y)))).
  apply almost_integral, (almost_imp E); try lra. intros t _ [_ ->]. ring.
Qed.
