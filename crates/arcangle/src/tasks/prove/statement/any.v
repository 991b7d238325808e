(* The paper's maps on these knots: phi for any S, and phi o m for any S, Z and alpha. *)
Definition any_phi s := piecewise N s knot (fun i => radical (order i) (order (S i))).
Definition any_r s z alpha x := any_phi s (piecewise N z s (fun i => mobius (alpha i)) x).
