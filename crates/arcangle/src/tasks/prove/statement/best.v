(* The paper's S, Z and alpha, by its Sections 3.3 and 3.4. These formulas need no trust, since the
   claims say what they achieve. *)
Definition L i := (knot (S i) - knot i) * RInt (fun t =>
  speed p t ^ 2 / rate (order i) (order (S i)) (share (knot i) (knot (S i)) t)) (knot i) (knot (S i)).
Definition s i := roots L i / roots L N.
Definition weighted i (v : R -> R) : R :=
  RInt (fun x => speed (after p (any_phi s)) x ^ 2 * v (share (s i) (s (S i)) x)) (s i) (s (S i)).
Definition A i := weighted i (fun y => (1 - y)^2).
Definition B i := weighted i (fun y => 2 * y * (1 - y)).
Definition C i := weighted i (fun y => y^2).
Definition M i := (s (S i) - s i) * (2 * sqrt (A i * C i) + B i).
Definition alpha i := 1 / (1 + sqrt (C i / A i)).
Definition z i := roots M i / roots M N.
