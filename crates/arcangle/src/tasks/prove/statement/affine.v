(* The result keeps the curve's parameter, so S and Z are in proportion to T. *)
Definition s i := share (knot 0) (knot N) (knot i).
Definition alpha (i : nat) := 1 / 2.
Definition z i := s i.
