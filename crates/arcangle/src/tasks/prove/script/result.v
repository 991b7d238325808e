Lemma phi_follows : follows_all phi N s (fun _ => 1 / 2) knot order.
Proof. exact (radicals_follow knot order s_rises). Qed.
Lemma r_follows : follows_all r N z alpha knot order.
Proof. exact (composed_follows knot order s_rises admissible). Qed.
