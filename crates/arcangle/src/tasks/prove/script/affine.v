Definition kept := kept_parameter z rising domain (fun _ => eq_refl).
Lemma admissible : is_admissible N z alpha.
Proof. exact (proj1 kept). Qed.
Lemma s_rises : is_partition N s 0 1.
Proof. exact (proj1 admissible). Qed.
Lemma r_is_affine : forall x, 0 <= x <= 1 -> r x = affine x.
Proof. exact (proj2 kept r (composed_follows knot order s_rises admissible)). Qed.
Lemma radical_energy : has_energy speed (after p phi) turning ((knot N - knot 0) * energy).
Proof. exact (affine_energy phi speed_form domain (proj2 kept phi (radicals_follow knot order s_rises))). Qed.
Lemma final_energy : has_energy speed (after p r) turning ((knot N - knot 0) * energy).
Proof. exact (affine_energy r speed_form domain r_is_affine). Qed.
