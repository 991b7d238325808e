Lemma phi_defined : is_best_phi speed p is_value N knot order (knot 0) (knot N) L s.
Proof. split; [exact plan | split; [unfold N; lia | split; [exact moments_positive | split; reflexivity]]]. Qed.
Lemma r_defined : is_best_r speed p N knot order s A B C M alpha z.
Proof. intros i. repeat split. Qed.
Definition about_phi := best_phi phi_defined.
Definition about_r := best_r phi_defined r_defined.
Lemma s_rises : is_partition N s 0 1.
Proof. exact (proj1 (proj2 (proj2 about_phi))). Qed.
Lemma admissible : is_admissible N z alpha.
Proof. exact (proj1 (proj2 about_r)). Qed.
Lemma radical_energy : has_energy speed (after p phi) turning (roots L N ^ 2).
Proof. exact (proj1 (proj2 (proj2 (proj2 about_phi)))). Qed.
Lemma final_energy : has_energy speed (after p r) turning (roots M N ^ 2).
Proof. exact (proj1 (proj2 (proj2 about_r))). Qed.
Definition no_better_phi := proj2 (proj2 (proj2 (proj2 about_phi))).
Definition no_better_r := proj2 (proj2 (proj2 about_r)).
Lemma entries i : (i < N)%nat -> L i = moments i near + moments i mixed + moments i far /\
  A i = moments i near / (sqrt (L i) / roots L N) /\
  B i = moments i mixed / (sqrt (L i) / roots L N) /\
  C i = moments i far / (sqrt (L i) / roots L N) /\
  M i = 2 * sqrt (moments i near * moments i far) + moments i mixed /\
  alpha i = 1 / (1 + sqrt (moments i far / moments i near)).
Proof. intros I. exact (conj (proj1 about_phi i I) (proj1 about_r i I)). Qed.
