(* Speeds. All that the map's theorem needs of one is the law `is_speed`. *)

Definition is_speed (speed : curve -> R -> R) := forall p u x, regular p (u x) -> twice u x ->
  0 < Derive u x -> speed (after p u) x = speed p (u x) * Derive u x.

Lemma smooth_after {p u x} : smooth p (u x) -> twice u x -> smooth (after p u) x.
Proof.
  intros H U. induction H as [|c p H _ IH]; constructor; [| easy].
  exact (proj1 (slope_after (conj H eq_refl) (conj U eq_refl))).
Qed.

Lemma norm2_after {p u x} : smooth p (u x) -> twice u x ->
  norm2 (after p u) x = norm2 p (u x) * Derive u x ^ 2.
Proof.
  intros H U. unfold norm2, sum, after. induction H as [|c p H _ IH]; cbn [map fold_right]; [ring |].
  rewrite IH, (proj1 (derivatives_after H U)). ring.
Qed.

Lemma minors_after {p u x} : smooth p (u x) -> twice u x ->
  minors (after p u) x = minors p (u x) * (Derive u x ^ 3)^2.
Proof.
  intros H U. unfold after. induction H as [|c p H F IH]; cbn [map minors]; [ring |].
  rewrite IH, Rmult_plus_distr_r. apply Rplus_eq_compat_r. clear IH. unfold sum.
  destruct (derivatives_after H U) as [-> ->].
  induction F as [|e p H' _ IH]; cbn [map fold_right]; [ring |].
  rewrite IH. destruct (derivatives_after H' U) as [-> ->]. ring.
Qed.

Lemma regular_after {p u x} : regular p (u x) -> twice u x -> 0 < Derive u x -> regular (after p u) x.
Proof.
  intros [H Z] U D. split; [exact (smooth_after H U) |]. rewrite (norm2_after H U).
  apply Rmult_integral_contrapositive_currified; [easy | apply pow_nonzero; lra].
Qed.

Lemma sqrt_scaled y k : 0 < k -> sqrt (y * k^2) = sqrt y * k.
Proof. intros H. rewrite Rmult_comm, sqrt_mult_alt, sqrt_pow2 by nra. ring. Qed.

Lemma angular_law : is_speed (fun q t => sqrt (minors q t) / norm2 q t).
Proof.
  intros p u x [H Z] U D. rewrite (minors_after H U), (norm2_after H U), sqrt_scaled by now apply pow_lt.
  field. lra.
Qed.

Lemma length_law : is_speed (fun q t => sqrt (norm2 q t)).
Proof. intros p u x [H Z] U D. now rewrite (norm2_after H U), sqrt_scaled. Qed.

Lemma blend_law k : 0 < k -> is_speed (fun q t => sqrt (minors q t / norm2 q t ^ 2 + norm2 q t / k^2)).
Proof.
  intros K p u x [H Z] U D. rewrite (minors_after H U), (norm2_after H U), <- sqrt_scaled by easy.
  apply f_equal. field. lra.
Qed.

(* The speed of a curve whose coordinates are polynomials over w. *)

Definition over w (x : R -> R) P := forall t, poly w t <> 0 -> x t = poly P t / poly w t.
Definition X w P t := poly' P t * poly w t - poly P t * poly' w t.
Definition X' w P t := poly'' P t * poly w t - poly P t * poly'' w t.
Fixpoint X_minors w Ps t := match Ps with [] => 0 | P :: Ps =>
  sum (fun Q => (X' w P t * X w Q t - X' w Q t * X w P t)^2) Ps + X_minors w Ps t end.

Lemma cancel k u v u' v' : v' <> 0 -> u' = u * k -> v' = v * k -> u / v = u' / v'.
Proof. intros H -> ->. field. now apply Rmult_neq_0_reg in H. Qed.

Lemma cancel_all u u' v' : v' <> 0 -> u' = u * v' -> u = u' / v'.
Proof. intros H ->. now field. Qed.

Lemma first_derivative w x P t : over w x P -> poly w t <> 0 -> is_derive x t (X w P t / poly w t ^ 2).
Proof.
  intros H W. apply (is_derive_ext_loc (fun t => poly P t / poly w t)).
  - generalize (poly_locally _ _ W). apply filter_imp. intros s Z. symmetry. now apply H.
  - derive_polys; [easy | unfold X; now field].
Qed.

Lemma second_derivative w x P t : over w x P -> poly w t <> 0 ->
  is_derive (Derive x) t ((X' w P t * poly w t - 2 * X w P t * poly' w t) / poly w t ^ 3).
Proof.
  intros H W. apply (is_derive_ext_loc (fun t => X w P t / poly w t ^ 2)).
  - generalize (poly_locally _ _ W). apply filter_imp. intros s Z.
    symmetry. now apply is_derive_unique, first_derivative.
  - unfold X, X'. derive_polys; [now apply (pow_nonzero _ 2) | now field].
Qed.

Lemma smooth_over w p Ps t : Forall2 (over w) p Ps -> poly w t <> 0 -> smooth p t.
Proof.
  intros H W. induction H as [|x P p Ps H _ IH]; constructor; [split | easy].
  - generalize (poly_locally _ _ W). apply filter_imp. intros s Z. eexists. now apply (first_derivative w x P).
  - eexists. now apply (second_derivative w x P).
Qed.

Lemma norm2_over w p Ps t : Forall2 (over w) p Ps -> poly w t <> 0 ->
  norm2 p t = sum (fun P => X w P t ^ 2) Ps / poly w t ^ 4.
Proof.
  intros H W. unfold norm2, sum. induction H as [|x P p Ps H _ IH]; cbn [fold_right]; [now field |].
  rewrite IH, (is_derive_unique _ _ _ (first_derivative _ _ _ _ H W)). now field.
Qed.

Lemma minors_over w p Ps t : Forall2 (over w) p Ps -> poly w t <> 0 ->
  minors p t = X_minors w Ps t / poly w t ^ 8.
Proof.
  intros H W. induction H as [|x P p Ps H F IH]; cbn [minors X_minors]; [now field |].
  rewrite IH, Rdiv_plus_distr. apply Rplus_eq_compat_r. clear IH. unfold sum.
  induction F as [|y Q p Ps H' _ IH]; cbn [fold_right]; [now field |].
  rewrite IH, (is_derive_unique _ _ _ (first_derivative _ _ _ _ H W)),
    (is_derive_unique _ _ _ (first_derivative _ _ _ _ H' W)),
    (is_derive_unique _ _ _ (second_derivative _ _ _ _ H W)),
    (is_derive_unique _ _ _ (second_derivative _ _ _ _ H' W)). now field.
Qed.

Lemma squares_sign {Y} (f : Y -> R) l : 0 <= sum (fun y => f y ^ 2) l.
Proof. induction l; simpl in *; nra. Qed.

Lemma squares_zero {Y} (f : Y -> R) l y : In y l -> sum (fun y => f y ^ 2) l = 0 -> f y = 0.
Proof.
  induction l as [|u l IH]; [easy |]. assert (H := squares_sign f l). simpl in *.
  intros [<- | I] Z; [nra | apply IH; [easy | nra]].
Qed.

Lemma sqrt_form u v g f d : 0 < v -> 0 < d -> u * d^2 = g^2 * f * v^2 -> sqrt u / v = Rabs (g / d) * sqrt f.
Proof.
  intros V D H. replace u with ((g / d)² * (v² * f)).
  - rewrite 2!sqrt_mult_alt, sqrt_Rsqr_abs, sqrt_Rsqr by (apply Rle_0_sqr || lra). field. lra.
  - apply (Rmult_eq_reg_r (d^2)); [| nra]. rewrite H. unfold Rsqr. field. lra.
Qed.

Lemma sqrt_plain u g f d : 0 < d -> u * d^2 = g^2 * f -> sqrt u = Rabs (g / d) * sqrt f.
Proof. intros D H. rewrite <- (sqrt_form u 1); [field | lra ..]. Qed.

Lemma angular_speed w p Ps g f d t : Forall2 (over w) p Ps -> poly w t <> 0 -> 0 < d ->
  X_minors w Ps t * d^2 = g^2 * f * sum (fun P => X w P t ^ 2) Ps ^ 2 ->
  norm2 p t <> 0 -> sqrt (minors p t) / norm2 p t = Rabs (g / d) * sqrt f.
Proof.
  intros H W D E Z. apply sqrt_form; [assert (0 <= norm2 p t) by apply squares_sign; lra | easy |].
  rewrite (minors_over w p Ps), (norm2_over w p Ps) by easy.
  transitivity (X_minors w Ps t * d^2 / poly w t ^ 8); [| rewrite E]; now field.
Qed.

Lemma length_speed w p Ps g f d t : Forall2 (over w) p Ps -> poly w t <> 0 -> 0 < d ->
  sum (fun P => X w P t ^ 2) Ps * d^2 = g^2 * f * poly w t ^ 4 ->
  norm2 p t <> 0 -> sqrt (norm2 p t) = Rabs (g / d) * sqrt f.
Proof.
  intros H W D E _. apply sqrt_plain; [easy |].
  rewrite (norm2_over w p Ps) by easy.
  transitivity (sum (fun P => X w P t ^ 2) Ps * d^2 / poly w t ^ 4); [| rewrite E]; now field.
Qed.

Lemma blend_speed k w p Ps g f d t : 0 < k -> Forall2 (over w) p Ps -> poly w t <> 0 -> 0 < d ->
  (let n := sum (fun P => X w P t ^ 2) Ps in let v := k^2 * poly w t ^ 4 in
    (X_minors w Ps t * v + n^3) * d^2 = g^2 * f * (n^2 * v)) ->
  norm2 p t <> 0 -> sqrt (minors p t / norm2 p t ^ 2 + norm2 p t / k^2) = Rabs (g / d) * sqrt f.
Proof.
  intros K H W D E. cbv zeta in E. rewrite (minors_over w p Ps), (norm2_over w p Ps) by easy.
  set (n := sum _ Ps) in *. intros Z. assert (n <> 0) by (contradict Z; rewrite Z; now field).
  apply sqrt_plain; [easy |].
  transitivity ((X_minors w Ps t * (k^2 * poly w t ^ 4) + n^3) * d^2 / (n^2 * (k^2 * poly w t ^ 4))); [| rewrite E];
    field; lra.
Qed.

(* On [a, b] the curve has its derivatives and seldom stops. Where it moves, its speed is |g/d| sqrt f. *)
Definition speed_is speed p g f d a b := is_speed speed /\ almost_all a b (fun t => norm2 p t <> 0) /\
  forall t, a <= t <= b -> 0 < poly d t /\ 0 < poly f t /\ smooth p t /\
    (norm2 p t <> 0 -> speed p t = Rabs (poly g t / poly d t) * sqrt (poly f t)).

(* p' vanishes only where the slope of one coordinate does, which is at finitely many points. *)
Lemma few_stops {w p Ps a b} P l s : Forall2 (over w) p Ps -> (forall t, a <= t <= b -> 0 < poly w t) ->
  In P Ps -> (forall t, poly l t = X w P t) -> poly l s <> 0 -> almost_all a b (fun t => norm2 p t <> 0).
Proof.
  intros H W I E [r F]%few_roots. exists r. intros t J K. contradict K. apply F. rewrite E.
  assert (Z : poly w t <> 0) by (apply Rgt_not_eq, W; lra).
  apply (squares_zero (fun P => X w P t) Ps P I). rewrite (norm2_over w p Ps) in K by easy.
  apply Rmult_integral in K as [K | K]; [easy |]. contradict K. now apply Rinv_neq_0_compat, pow_nonzero.
Qed.

Lemma square_slope g f d h t : 0 < poly d t ->
  poly h t = poly g t * (2 * poly' g t * poly f t * poly d t + poly g t * poly' f t * poly d t
    - 2 * poly g t * poly f t * poly' d t) ->
  Derive (fun t => (poly g t / poly d t)^2 * poly f t) t = 0 <-> poly h t = 0.
Proof.
  intros D H. rewrite (is_derive_unique _ _ (poly h t / poly d t ^ 3)).
  - assert (0 < / poly d t ^ 3) by now apply Rinv_0_lt_compat, pow_lt. unfold Rdiv. split; nra.
  - derive_polys; [lra | rewrite H; field; lra].
Qed.
