(* The result's maps, and the one that only scales the domain to [0, 1]. *)
Definition phi x := any_phi s x.
Definition r x := any_r s z alpha x.
Definition affine x := lerp (knot 0) (knot N) x.

(* Its figures, each from the derivatives of a composed curve. *)
Definition mu := mean (speed (after p affine)).
Definition u_original := uniformity (speed (after p affine)).
Definition u_radical := uniformity (speed (after p phi)).
Definition u_final := uniformity (speed (after p r)).
