Definition turning : R := RInt (speed p) (knot 0) (knot N).
Definition energy : R := RInt (fun t => speed p t ^ 2) (knot 0) (knot N).
Definition moments := moment_of (speed p) knot order.
Lemma domain : knot 0 < knot N.
Proof. expand. lra. Qed.
Lemma original_energy : has_energy speed (after p affine) turning ((knot N - knot 0) * energy).
Proof. exact (affine_energy affine speed_form domain (fun _ _ => eq_refl)). Qed.
