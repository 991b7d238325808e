(* The libraries warn of things in themselves as they load. *)
Set Warnings "-all".
From Coq Require Import Reals Ranalysis5 List Lra Lia Classical.
From Coquelicot Require Import Coquelicot.
From Interval Require Import Tactic.
Import ListNotations.
Set Warnings "default".
Open Scope R_scope.

Definition sum {X} (f : X -> R) := fold_right (fun x s => f x + s) 0.
Definition for_pieces n (P : nat -> Prop) := forall i, (i < n)%nat -> P i.
(* P holds in (a, b), but for finitely many points. *)
Definition almost_all a b (P : R -> Prop) := exists l, forall t, a < t < b -> ~ In t l -> P t.

(* The polynomial with these coefficients, constant term first. *)
Fixpoint poly (l : list R) (t : R) := match l with [] => 0 | c :: l => c + t * poly l t end.
(* Its last root in [lo, hi]. *)
Definition root l lo hi := real (Lub_Rbar (fun t => lo <= t <= hi /\ poly l t = 0)).
(* It divides by (t - c)^m exactly, and by no higher power. *)
Definition has_order l (c : R) (m : nat) :=
  exists q, (forall t, poly l t = (t - c)^m * poly q t) /\ poly q c <> 0.

(* A curve p is the list of its coordinates, and `after p r` is p o r. *)
Definition curve := list (R -> R).
Definition after (p : curve) (r : R -> R) : curve := map (fun c x => c (r x)) p.
(* |p'|^2, and the sum of the squared minors of p'' and p'. *)
Definition norm2 (p : curve) t := sum (fun x => Derive x t ^ 2) p.
Fixpoint minors (p : curve) t := match p with [] => 0 | x :: p =>
  sum (fun y => (Derive (Derive x) t * Derive y t - Derive (Derive y) t * Derive x t)^2) p
  + minors p t end.
(* Where p is regular, those derivatives exist, and no speed divides by zero. *)
Definition twice (x : R -> R) t := locally t (ex_derive x) /\ ex_derive (Derive x) t.
Definition smooth (p : curve) t := List.Forall (fun x => twice x t) p.
Definition regular p t := smooth p t /\ norm2 p t <> 0.

(* The paper's Definition of the uniformity of a speed w on [0, 1]. *)
Definition mean (w : R -> R) : R := RInt w 0 1.
Definition variance (w : R -> R) : R := RInt (fun x => (w x - mean w)^2) 0 1.
Definition uniformity w := if Req_EM_T (mean w) 0 then 1 else 1 / (1 + variance w / mean w ^ 2).
(* It means something for the curve q: the speed and both integrals exist. *)
Definition has_uniformity (speed : curve -> R -> R) q := almost_all 0 1 (regular q) /\
  ex_RInt (speed q) 0 1 /\ ex_RInt (fun x => (speed q x - mean (speed q))^2) 0 1.

(* The speed of p o r tends to y at x, from within (a, b). If x is inside, y is also its value
   there, unless p itself stands still. *)
Definition has_speed (speed : curve -> R -> R) p r a b x y :=
  filterlim (speed (after p r)) (within (fun v => a < v < b /\ v <> x) (locally x)) (locally y) /\
  (a < x < b -> norm2 p (r x) <> 0 -> regular (after p r) x /\ speed (after p r) x = y).

(* r is a rising, continuous bijection from [a, b] onto [c, d]. *)
Definition is_bijection (r : R -> R) a b c d := r a = c /\ r b = d /\
  (forall x y, a <= x -> x < y -> y <= b -> r x < r y) /\
  continuous_on (fun x => a <= x <= b) r /\
  (forall t, c <= t <= d -> exists x, a <= x <= b /\ r x = t).
(* a = x 0 < x 1 < ... < x n = b. *)
Definition is_partition n (x : nat -> R) a b :=
  x O = a /\ x n = b /\ for_pieces n (fun i => x i < x (S i)).
(* The paper admits these Z and alpha. *)
Definition is_admissible n z alpha := is_partition n z 0 1 /\ for_pieces n (fun i => 0 < alpha i < 1).

(* The affine maps from [a, b] to [0, 1], and back. *)
Definition share a b x := (x - a) / (b - a).
Definition lerp a b x := a + (b - a) * x.
(* The map of n pieces that takes [u i, u (i + 1)] to [v i, v (i + 1)] as f i takes [0, 1] to itself. *)
Fixpoint piecewise n (u v : nat -> R) (f : nat -> R -> R) x := match n with O => v O | S i =>
  if Rlt_dec (u i) x then lerp (v i) (v n) (f i (share (u i) (u n) x)) else piecewise i u v f x end.
(* The paper's two kinds of piece. A radical removes a zero of order m at 0, or one of order n at 1. *)
Definition mobius a x := (1 - a) * x / ((1 - a) * x + a * (1 - x)).
Definition nth_root k x := if Rlt_dec 0 x then Rpower x (/ INR k) else 0.
Definition radical m n x := match n with O => nth_root (S m) x | _ => 1 - nth_root (S n) (1 - x) end.
(* The slope of the radical's inverse. *)
Definition rate m n x := match n with O => INR (S m) * x^m | _ => INR (S n) * (1 - x)^n end.
(* The sum of the square roots of f 0, ..., f (n - 1). *)
Definition roots (f : nat -> R) n := sum (fun i => sqrt (f i)) (seq 0 n).
