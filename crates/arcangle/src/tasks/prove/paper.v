Definition knot i := nth i T 0.
Definition m i := nth i multiplicity 0%nat.
Definition dt i := knot (S i) - knot i.
Definition mu := RInt (fun t => omega t) (knot 0) (knot N).
Definition uniformity eta := if Req_EM_T mu 0 then 1 else mu^2 / eta.
Definition energy := RInt (fun t => omega t ^ 2) (knot 0) (knot N).
Definition u_original := uniformity ((knot N - knot 0) * energy).
(* On piece i, the inverse of phi, scaled to [0, 1], is sigma and has the slope `rate`. *)
Definition x i t := (t - knot i) / dt i.
Definition sigma i t := match m (S i) with O => x i t ^ S (m i) | k => 1 - (1 - x i t)^S k end.
Definition rate i t :=
  match m (S i) with O => INR (S (m i)) * x i t ^ m i | k => INR (S k) * (1 - x i t)^k end.
Definition moment i (weight : R -> R) :=
  dt i * RInt (fun t => omega t ^ 2 / rate i t * weight (sigma i t)) (knot i) (knot (S i)).
Definition roots (f : nat -> R) n := sum (fun i => sqrt (f i)) (seq 0 n).
(* Section 3.3 *)
Definition L i := moment i (fun s => 1).
Definition s i := roots L i / roots L N.
Definition ds i := sqrt (L i) / roots L N.
Definition u_radical := uniformity (roots L N ^ 2).
(* Section 3.4 *)
Definition A i := moment i (fun s => (1 - s)^2) / ds i.
Definition B i := moment i (fun s => 2 * s * (1 - s)) / ds i.
Definition C i := moment i (fun s => s^2) / ds i.
Definition M i := ds i * (2 * sqrt (A i * C i) + B i).
Definition alpha i := 1 / (1 + sqrt (C i / A i)).
Definition z i := roots M i / roots M N.
Definition u_final := uniformity (roots M N ^ 2).
