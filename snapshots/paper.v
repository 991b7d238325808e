(* Check this file with coqc. It needs Coquelicot and Interval.

   To audit it, read as far as the line `Proofs`. The theorem at the end is `claims`, as it is
   defined before that line. The file assumes nothing of its own, and a check that succeeds ends by
   listing the axioms of the libraries.

   The definitions are those of Hong, Wang and Yang, Improving Angular Speed Uniformity by
   Piecewise Radical Reparameterization, arXiv:2401.11910. No result of that paper is assumed. *)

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

Module Curve1.

(* The curve, for t in [0, 1]. *)
Definition p : curve := [fun t => t; fun t => t^3].
(* The angular speed of any curve q. *)
Definition speed (q : curve) t := sqrt (minors q t) / norm2 q t.

(* The polynomials of p's speed. *)
Definition g : list R := [0; 6].
Definition f : list R := [1].
Definition d : list R := [1; 0; 0; 0; 9].

(* The knots. `order` is the multiplicity that a radical removes at each. *)
Definition P1 : list R := [-1; 0; 0; 0; 27].
Definition t1 := root P1 (0.43869133765083082026) (0.43869133765083082029).
Definition T : list R := [0; t1; 1].
Definition multiplicity := [1; 0; 0]%nat.
Definition N := 2%nat.
Definition knot i := nth i T 0.
Definition order i := nth i multiplicity 0%nat.

(* The paper's maps on these knots: phi for any S, and phi o m for any S, Z and alpha. *)
Definition any_phi s := piecewise N s knot (fun i => radical (order i) (order (S i))).
Definition any_r s z alpha x := any_phi s (piecewise N z s (fun i => mobius (alpha i)) x).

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

(* The result's maps, and the one that only scales the domain to [0, 1]. *)
Definition phi x := any_phi s x.
Definition r x := any_r s z alpha x.
Definition affine x := lerp (knot 0) (knot N) x.

(* Its figures, each from the derivatives of a composed curve. *)
Definition mu := mean (speed (after p affine)).
Definition u_original := uniformity (speed (after p affine)).
Definition u_radical := uniformity (speed (after p phi)).
Definition u_final := uniformity (speed (after p r)).

Definition claims :=
  (* The curve has its derivatives, and where it moves, this speed. *)
  (forall t, 0 <= t <= 1 -> smooth p t /\
    (norm2 p t <> 0 -> speed p t = Rabs (poly g t / poly d t) * sqrt (poly f t))) /\
  (* The knots exist, and rise from one end of the domain to the other. *)
  (0.43869133765083082026 <= t1 <= 0.43869133765083082029 /\ poly P1 t1 = 0) /\
  is_partition N knot 0 1 /\
  (* They are Algorithm 1's: the zeros of the speed and of its slope. *)
  (forall t, 0 < t < 1 ->
    Derive (fun t => (poly g t / poly d t)^2 * poly f t) t = 0 <-> In t T) /\
  (* Section 5: the division by each zero is exact. *)
  Forall2 (has_order g) T multiplicity /\
  (* S, Z and alpha are such as the paper admits. *)
  is_partition N s 0 1 /\
  is_admissible N z alpha /\
  (* phi and r are rising, continuous bijections onto the domain, which take S and Z to T. *)
  (is_bijection phi 0 1 0 1 /\ for_pieces N (fun i => phi (s i) = knot i)) /\
  (is_bijection r 0 1 0 1 /\ for_pieces N (fun i => r (z i) = knot i)) /\
  (* The paper's main theorem: the speeds of p o phi and p o r are positive inside each piece,
     and have positive limits at its ends. *)
  for_pieces N (fun i => forall x, s i <= x <= s (S i) ->
    exists y, has_speed speed p phi (s i) (s (S i)) x y /\ 0 < y) /\
  for_pieces N (fun i => forall x, z i <= x <= z (S i) ->
    exists y, has_speed speed p r (z i) (z (S i)) x y /\ 0 < y) /\
  (* The three uniformities exist. *)
  has_uniformity speed (after p affine) /\
  has_uniformity speed (after p phi) /\
  has_uniformity speed (after p r) /\
  (* The figures. *)
  Rabs (mu - 1.249) <= 5e-4 /\
  Rabs (u_original - 0.846) <= 5e-4 /\
  Rabs (knot 1 - 0.439) <= 5e-4 /\
  Rabs (L 0 - 0.276) <= 5e-4 /\
  Rabs (L 1 - 0.590) <= 5e-4 /\
  Rabs (s 1 - 0.406) <= 5e-4 /\
  Rabs (u_radical - 0.932) <= 5e-4 /\
  Rabs (A 0 - 0.258) <= 5e-4 /\
  Rabs (B 0 - 0.229) <= 5e-4 /\
  Rabs (C 0 - 0.193) <= 5e-4 /\
  Rabs (A 1 - 0.518) <= 5e-4 /\
  Rabs (B 1 - 0.317) <= 5e-4 /\
  Rabs (C 1 - 0.159) <= 5e-4 /\
  Rabs (M 0 - 0.274) <= 5e-4 /\
  Rabs (M 1 - 0.529) <= 5e-4 /\
  Rabs (alpha 0 - 0.536) <= 5e-4 /\
  Rabs (alpha 1 - 0.643) <= 5e-4 /\
  Rabs (z 1 - 0.419) <= 5e-4 /\
  Rabs (u_final - 0.997) <= 5e-4 /\
  (* On these knots, no other S, Z and alpha are better. *)
  (forall s', is_partition N s' 0 1 ->
    let q := after p (any_phi s') in has_uniformity speed q /\ uniformity (speed q) <= u_radical) /\
  (forall s' z' alpha', is_partition N s' 0 1 -> is_admissible N z' alpha' ->
    let q := after p (any_r s' z' alpha') in has_uniformity speed q /\ uniformity (speed q) <= u_final).

End Curve1.

Module Curve2.

(* The curve, for t in [0, 1]. *)
Definition p : curve := [fun t => t; fun t => (t^3) / (10*t + 1)].
(* The angular speed of any curve q. *)
Definition speed (q : curve) t := sqrt (minors q t) / norm2 q t.

(* The polynomials of p's speed. *)
Definition g : list R := [0; 6; 120; 800; 2000].
Definition f : list R := [1].
Definition d : list R := [1; 40; 600; 4000; 10009; 120; 400].

(* The knots. `order` is the multiplicity that a radical removes at each. *)
Definition P1 : list R := [-3; -120; -1800; -12000; -29919; 2520; 31200; 192000; 600000; 800000].
Definition t1 := root P1 (0.45396095935537181485) (0.45396095935537181488).
Definition T : list R := [0; t1; 1].
Definition multiplicity := [1; 0; 0]%nat.
Definition N := 2%nat.
Definition knot i := nth i T 0.
Definition order i := nth i multiplicity 0%nat.

(* The paper's maps on these knots: phi for any S, and phi o m for any S, Z and alpha. *)
Definition any_phi s := piecewise N s knot (fun i => radical (order i) (order (S i))).
Definition any_r s z alpha x := any_phi s (piecewise N z s (fun i => mobius (alpha i)) x).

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

(* The result's maps, and the one that only scales the domain to [0, 1]. *)
Definition phi x := any_phi s x.
Definition r x := any_r s z alpha x.
Definition affine x := lerp (knot 0) (knot N) x.

(* Its figures, each from the derivatives of a composed curve. *)
Definition mu := mean (speed (after p affine)).
Definition u_original := uniformity (speed (after p affine)).
Definition u_radical := uniformity (speed (after p phi)).
Definition u_final := uniformity (speed (after p r)).

Definition claims :=
  (* The curve has its derivatives, and where it moves, this speed. *)
  (forall t, 0 <= t <= 1 -> smooth p t /\
    (norm2 p t <> 0 -> speed p t = Rabs (poly g t / poly d t) * sqrt (poly f t))) /\
  (* The knots exist, and rise from one end of the domain to the other. *)
  (0.45396095935537181485 <= t1 <= 0.45396095935537181488 /\ poly P1 t1 = 0) /\
  is_partition N knot 0 1 /\
  (* They are Algorithm 1's: the zeros of the speed and of its slope. *)
  (forall t, 0 < t < 1 ->
    Derive (fun t => (poly g t / poly d t)^2 * poly f t) t = 0 <-> In t T) /\
  (* Section 5: the division by each zero is exact. *)
  Forall2 (has_order g) T multiplicity /\
  (* S, Z and alpha are such as the paper admits. *)
  is_partition N s 0 1 /\
  is_admissible N z alpha /\
  (* phi and r are rising, continuous bijections onto the domain, which take S and Z to T. *)
  (is_bijection phi 0 1 0 1 /\ for_pieces N (fun i => phi (s i) = knot i)) /\
  (is_bijection r 0 1 0 1 /\ for_pieces N (fun i => r (z i) = knot i)) /\
  (* The paper's main theorem: the speeds of p o phi and p o r are positive inside each piece,
     and have positive limits at its ends. *)
  for_pieces N (fun i => forall x, s i <= x <= s (S i) ->
    exists y, has_speed speed p phi (s i) (s (S i)) x y /\ 0 < y) /\
  for_pieces N (fun i => forall x, z i <= x <= z (S i) ->
    exists y, has_speed speed p r (z i) (z (S i)) x y /\ 0 < y) /\
  (* The three uniformities exist. *)
  has_uniformity speed (after p affine) /\
  has_uniformity speed (after p phi) /\
  has_uniformity speed (after p r) /\
  (* The figures. *)
  Rabs (mu - 0.1878) <= 5e-5 /\
  Rabs (u_original - 0.9815) <= 5e-5 /\
  Rabs (u_radical - 0.8584) <= 5e-5 /\
  Rabs (u_final - 0.9790) <= 5e-5 /\
  Rabs (z 1 - 0.4369) <= 5e-5 /\
  Rabs (alpha 0 - 0.7161) <= 5e-5 /\
  Rabs (alpha 1 - 0.5031) <= 5e-5 /\
  (* On these knots, no other S, Z and alpha are better. *)
  (forall s', is_partition N s' 0 1 ->
    let q := after p (any_phi s') in has_uniformity speed q /\ uniformity (speed q) <= u_radical) /\
  (forall s' z' alpha', is_partition N s' 0 1 -> is_admissible N z' alpha' ->
    let q := after p (any_r s' z' alpha') in has_uniformity speed q /\ uniformity (speed q) <= u_final) /\
  (* The result is less uniform than the input. *)
  u_final < u_original.

End Curve2.

(* ---------------------------------------- Proofs ---------------------------------------- *)

(* Polynomials: their derivatives, their products, and division by a root. *)

Fixpoint poly' (l : list R) t := match l with [] => 0 | _ :: l => poly l t + t * poly' l t end.
Fixpoint poly'' (l : list R) t := match l with [] => 0 | _ :: l => 2 * poly' l t + t * poly'' l t end.
Fixpoint quot (l : list R) c := match l with [] | [_] => [] | _ :: l => poly l c :: quot l c end.

Lemma derives (f : R -> R) t y : is_derive f t y -> ex_derive f t /\ Derive (fun t => f t) t = y.
Proof. intros H; split; [now exists y | now apply is_derive_unique]. Qed.

Lemma poly_derive l t : is_derive (poly l) t (poly' l t).
Proof.
  induction l as [|c l IH]; simpl; [now auto_derive |].
  destruct (derives _ _ _ IH) as [E H]. auto_derive; [easy | rewrite H; ring].
Qed.

Lemma poly'_derive l t : is_derive (poly' l) t (poly'' l t).
Proof.
  induction l as [|c l IH]; simpl; [now auto_derive |].
  destruct (derives _ _ _ IH) as [E H], (derives _ _ _ (poly_derive l t)) as [E' H'].
  auto_derive; [easy | rewrite H, H'; ring].
Qed.

Ltac derive_polys := auto_derive;
  [ repeat match goal with
    | |- _ /\ _ => split | |- True => exact I
    | |- ex_derive (fun x => poly ?l x) ?t => exact (proj1 (derives _ _ _ (poly_derive l t)))
    | |- ex_derive (fun x => poly' ?l x) ?t => exact (proj1 (derives _ _ _ (poly'_derive l t))) end
  | repeat match goal with
    | |- context [Derive (fun x => poly ?l x) ?t] =>
        replace (Derive (fun x => poly l x) t) with (poly' l t) by (symmetry; apply derives, poly_derive)
    | |- context [Derive (fun x => poly' ?l x) ?t] =>
        replace (Derive (fun x => poly' l x) t) with (poly'' l t) by (symmetry; apply derives, poly'_derive) end ].

Lemma poly_continuous l t : continuous (poly l) t.
Proof. apply (ex_derive_continuous (poly l)). eexists. apply poly_derive. Qed.

Lemma poly_locally l t : poly l t <> 0 -> locally t (fun s => poly l s <> 0).
Proof. intros H. exact (poly_continuous l t _ (open_neq 0 _ H)). Qed.

Lemma quot_exact l c t : poly l t = (t - c) * poly (quot l c) t + poly l c.
Proof.
  induction l as [|u [|v l] IH]; [simpl; ring .. |].
  change (u + t * poly (v :: l) t
    = (t - c) * (poly (v :: l) c + t * poly (quot (v :: l) c) t) + (u + c * poly (v :: l) c)).
  rewrite IH. ring.
Qed.

Lemma poly_axpy k l : forall l', exists r, forall t, poly r t = k * poly l t + poly l' t.
Proof.
  induction l as [|c l IH]; intros l'; [exists l'; intros; simpl; ring |].
  destruct (IH (tl l')) as [r H]. exists (k * c + hd 0 l' :: r).
  intros t. simpl. rewrite H. destruct l'; simpl; ring.
Qed.

Lemma poly_mul l l' : exists r, forall t, poly r t = poly l t * poly l' t.
Proof.
  induction l as [|c l [r H]]; [exists []; intros; simpl; ring |].
  destruct (poly_axpy c l' (0 :: r)) as [r' H']. exists r'. intros. rewrite H'. simpl. rewrite H. ring.
Qed.

(* Section 5. If l = P^m * rest and P vanishes at c, then this is l / (t - c)^m. *)
Definition deflated P rest c m t := poly (quot P c) t ^ m * poly rest t.
Definition divides l P rest c m := forall t, poly l t = (t - c)^m * deflated P rest c m t.

Lemma divides_intro l P rest c m :
  poly P c = 0 -> (forall t, poly l t = poly P t ^ m * poly rest t) -> divides l P rest c m.
Proof.
  intros Z H t. unfold deflated.
  rewrite H, (quot_exact P c t), Z, Rplus_0_r, Rpow_mult_distr. ring.
Qed.

Lemma divides_0 l c : divides l [] l c 0.
Proof. intros t. unfold deflated. simpl. ring. Qed.

Lemma order_intro l P rest c m : divides l P rest c m -> deflated P rest c m c <> 0 -> has_order l c m.
Proof.
  assert (E : exists q, forall t, poly q t = deflated P rest c m t).
  { unfold deflated. induction m as [|m [q H]]; [exists rest; intros; simpl; ring |].
    destruct (poly_mul (quot P c) q) as [r H']. exists r. intros. rewrite H', H. simpl. ring. }
  destruct E as [q E]. intros H Z. exists q. split; [intros t |]; now rewrite E.
Qed.

Lemma only_root l P rest c m t :
  divides l P rest c m -> deflated P rest c m t <> 0 -> poly l t = 0 -> t = c.
Proof.
  intros H Z E. apply NNPP. intros D. rewrite H in E.
  apply Rmult_integral in E as [E | E]; [| easy]. revert E. apply pow_nonzero. lra.
Qed.

Lemma is_root l P rest c m : divides l P rest c (S m) -> poly l c = 0.
Proof. intros H. rewrite H. simpl. ring. Qed.

Lemma quot_length l c : length (quot l c) = pred (length l).
Proof. induction l as [|u [|v l] IH]; [easy .. |]. simpl in *. now rewrite IH. Qed.

Lemma few_roots l s : poly l s <> 0 -> exists r, forall t, poly l t = 0 -> In t r.
Proof.
  remember (length l) as n eqn:E. revert l E.
  induction n as [|n IH]; intros l E H; [now destruct l |].
  destruct (classic (exists c, poly l c = 0)) as [[c Z] | Z]; [| exists []; intros t; simpl; eauto].
  destruct (IH (quot l c)) as [r F]; [now rewrite quot_length, <- E | |].
  - contradict H. rewrite (quot_exact l c s), H, Z. ring.
  - exists (c :: r). intros t. rewrite (quot_exact l c t), Z, Rplus_0_r.
    intros [D | D]%Rmult_integral; [left; lra | right; auto].
Qed.

Lemma root_exists l lo hi : lo < hi -> poly l lo * poly l hi < 0 ->
  lo <= root l lo hi <= hi /\ poly l (root l lo hi) = 0.
Proof.
  intros O H. destruct (IVT_cor (poly l) lo hi) as [c Z]; try lra.
  { intros t. apply continuity_pt_filterlim, poly_continuous. }
  unfold root. set (E := fun t => _). destruct (Lub_Rbar_correct E) as [U V].
  assert (Lo := U c Z). assert (Hi := V hi (fun t I => proj2 (proj1 I))).
  destruct (Lub_Rbar E) as [r | |]; try easy. simpl in *. split; [lra |].
  apply NNPP. intros [e N]%poly_locally. assert (P := cond_pos e).
  enough (r <= r - e) by lra. apply (V (r - e)). intros t I. assert (Ut := U t I). simpl in *.
  apply Rnot_lt_le. intros D. apply (N t); [| apply I]. apply (Rabs_def1 (t - r)); lra.
Qed.

(* Calculus: sums over pieces, finitely many exceptions, and two derivatives. *)

Lemma no_pieces P : for_pieces 0 P.
Proof. intros i H. lia. Qed.

Lemma next_piece n (P : nat -> Prop) : P n -> for_pieces n P -> for_pieces (S n) P.
Proof. intros H F i I. destruct (Nat.eq_dec i n) as [-> | D]; [easy | apply F; lia]. Qed.

Lemma earlier_pieces {n P} : for_pieces (S n) P -> for_pieces n P.
Proof. intros F i I. apply F. lia. Qed.

Lemma last_piece {n P} : for_pieces (S n) P -> P n.
Proof. intros F. apply F. lia. Qed.

Definition total (u : nat -> R) n := sum u (seq 0 n).

Lemma total_next u n : total u (S n) = total u n + u n.
Proof.
  unfold total. rewrite seq_S. induction (seq 0 n) as [|i l IH]; simpl in *; [| rewrite IH]; ring.
Qed.

Lemma total_le u v n : for_pieces n (fun i => u i <= v i) -> total u n <= total v n.
Proof.
  induction n as [|n IH]; intros H; [apply Rle_refl |]. rewrite 2!total_next.
  apply Rplus_le_compat; [exact (IH (earlier_pieces H)) | exact (last_piece H)].
Qed.

Lemma total_ext u v n : for_pieces n (fun i => u i = v i) -> total u n = total v n.
Proof. intros H. apply Rle_antisym; apply total_le; intros i I; rewrite (H i I); apply Rle_refl. Qed.

Lemma partition_rises {n x a b} : is_partition n x a b -> forall i j, (i <= j <= n)%nat -> x i <= x j.
Proof.
  intros (_ & _ & H) i j [I J]. induction I as [|j I IH]; [lra |].
  apply Rle_trans with (x j); [apply IH; lia | apply Rlt_le, H; lia].
Qed.

Lemma partition_piece {n x a b} : is_partition n x a b ->
  for_pieces n (fun i => a <= x i /\ x i < x (S i) <= b).
Proof.
  intros H i I. assert (U := partition_rises H). destruct H as (<- & <- & H).
  repeat split; [apply U | apply H | apply U]; lia.
Qed.

Lemma partition_nonempty {n x} : is_partition n x 0 1 -> (0 < n)%nat.
Proof. intros (Z & O & _). destruct n; [lra | lia]. Qed.

Lemma almost_always a b (P : R -> Prop) : (forall t, a < t < b -> P t) -> almost_all a b P.
Proof. intros H. exists []. auto. Qed.

Lemma almost_imp {a b} {P : R -> Prop} : almost_all a b P -> forall lo hi (Q : R -> Prop),
  a <= lo -> hi <= b -> (forall t, lo < t < hi -> P t -> Q t) -> almost_all lo hi Q.
Proof. intros [l H] lo hi Q Lo Hi I. exists l. intros t J K. apply I, H; [easy | lra | easy]. Qed.

Lemma almost_joined n (x : nat -> R) P :
  for_pieces n (fun i => almost_all (x i) (x (S i)) P) -> almost_all (x O) (x n) P.
Proof.
  induction n as [|n IH]; intros H; [apply almost_always; intros; lra |].
  destruct (IH (earlier_pieces H)) as [l U], (last_piece H) as [l' V]. exists (x n :: l ++ l').
  intros t I J. simpl in J. rewrite in_app_iff in J.
  destruct (Rtotal_order t (x n)) as [D | [D | D]]; [apply U | symmetry in D | apply V]; lra || tauto.
Qed.

(* A rising map takes finitely many points to the exceptions. *)
Lemma almost_pulled (u : R -> R) a b c e P : (forall x, a < x < b -> c < u x < e) ->
  (forall x y, a <= x -> x < y -> y <= b -> u x < u y) ->
  almost_all c e P -> almost_all a b (fun x => P (u x)).
Proof.
  intros I U [l H]. apply (almost_imp (a := a) (b := b) (P := fun x => ~ In (u x) l)); auto with real.
  clear H. induction l as [|t l [l' IH]]; [now apply almost_always |].
  destruct (classic (exists y, a < y < b /\ u y = t)) as [(y & Y & <-) | E].
  - exists (y :: l'). intros x J K [D | D]; simpl in K; [| apply (IH x); tauto].
    destruct (Rtotal_order y x) as [O | [O | O]]; [| tauto |]; apply U in O; lra.
  - exists l'. intros x J K [D | D]; [eauto | now apply (IH x)].
Qed.

Lemma almost_limit (u v : R -> R) a b x : almost_all a b (fun t => u t = v t) -> continuous u x ->
  filterlim v (within (fun t => a < t < b /\ t <> x) (locally x)) (locally (u x)).
Proof.
  intros [l H] U. apply (filterlim_ext_loc u); [| exact (filterlim_filter_le_1 u (filter_le_within _) U)].
  apply (filter_imp (F := locally x) (fun t => t <> x -> ~ In t l)); [intros t I [J K]; auto |].
  clear H. induction l as [|c l IH]; [now apply filter_forall |].
  destruct (Req_dec x c) as [<- | D].
  - revert IH. apply filter_imp. intros t I J [K | K]; [auto | now apply I].
  - generalize (filter_and _ _ IH (open_neq c x D)). apply filter_imp.
    intros t [I E] J [K | K]; [auto | now apply I].
Qed.

(* Finitely many points do not change an integral. *)
Lemma almost_integral (u v : R -> R) lo hi y : lo < hi ->
  almost_all lo hi (fun t => u t = v t) -> is_RInt u lo hi y -> is_RInt v lo hi y.
Proof.
  intros O [l H]. revert lo hi y O H. induction l as [|c l IH]; intros lo hi y O H I.
  - revert I. apply is_RInt_ext. rewrite Rmin_left, Rmax_right by lra. auto.
  - destruct (classic (lo < c < hi)) as [J | J].
    + assert (E : ex_RInt u lo hi) by now exists y.
      assert (E1 : ex_RInt u lo c) by (apply (ex_RInt_Chasles_1 u lo c hi); [lra | easy]).
      assert (E2 : ex_RInt u c hi) by (apply (ex_RInt_Chasles_2 u lo c hi); [lra | easy]).
      rewrite <- (is_RInt_unique _ _ _ _ I), <- (RInt_Chasles u lo c hi E1 E2).
      apply (is_RInt_Chasles v lo c hi); (apply IH; [lra | | now apply (RInt_correct u)]);
        intros t U V; (apply H; [lra | intros [D | D]; [lra | easy]]).
    + revert I. apply IH; [easy |]. intros t U V. apply H; [easy | now intros [-> | D]].
Qed.

Lemma almost_RInt (u v : R -> R) lo hi : lo < hi ->
  almost_all lo hi (fun t => u t = v t) -> RInt u lo hi = RInt v lo hi :> R.
Proof.
  intros O H. apply (eq_close (V := R_NormedModule)), (close_iota (T := R_CompleteSpace)).
  split; apply almost_integral; try easy. apply (almost_imp H); auto with real.
Qed.

Lemma integral_joined n (x y : nat -> R) (u : R -> R) :
  for_pieces n (fun i => is_RInt u (x i) (x (S i)) (y i)) -> is_RInt u (x O) (x n) (total y n).
Proof.
  induction n as [|n IH]; intros H; [apply (is_RInt_point u) |]. rewrite total_next.
  exact (is_RInt_Chasles u _ _ _ _ _ (IH (earlier_pieces H)) (last_piece H)).
Qed.

Lemma integral_exists (u : R -> R) a b : a < b ->
  (forall t, a <= t <= b -> continuous u t) -> is_RInt u a b (RInt u a b).
Proof. intros O H. apply (RInt_correct u), (ex_RInt_continuous u). now rewrite Rmin_left, Rmax_right by lra. Qed.

Lemma integral_ext {u : R -> R} {a b y} : is_RInt u a b y -> forall (v : R -> R) (y' : R),
  (forall t, u t = v t) -> y = y' :> R -> is_RInt v a b y'.
Proof. intros I v y' H <-. revert I. now apply is_RInt_ext. Qed.

Lemma integral_plus {u v : R -> R} {a b y y'} :
  is_RInt u a b y -> is_RInt v a b y' -> is_RInt (fun t => u t + v t) a b (y + y').
Proof. apply (is_RInt_plus u v). Qed.

Lemma integral_times k {u : R -> R} {a b y} : is_RInt u a b y -> is_RInt (fun t => k * u t) a b (k * y).
Proof. apply (is_RInt_scal u). Qed.

Lemma substitution (u v v' : R -> R) a b : a < b ->
  (forall x, a <= x <= b -> continuous u (v x) /\ is_derive v x (v' x) /\ continuous v' x) ->
  is_RInt (fun x => v' x * u (v x)) a b (RInt u (v a) (v b)).
Proof. intros O H. apply (is_RInt_comp u v v'); rewrite Rmin_left, Rmax_right by lra; apply H. Qed.

Lemma continuous_times (u v : R -> R) t : continuous u t -> continuous v t -> continuous (fun t => u t * v t) t.
Proof. apply (continuous_mult u v). Qed.

Lemma continuous_after (u v : R -> R) t : continuous v t -> continuous u (v t) -> continuous (fun t => u (v t)) t.
Proof. apply (continuous_comp v u). Qed.

Lemma continuous_derivable (u : R -> R) t : ex_derive u t -> continuous u t.
Proof. apply (ex_derive_continuous u). Qed.

Lemma continuous_square (u : R -> R) t : continuous u t -> continuous (fun t => u t ^ 2) t.
Proof. intros H. apply (continuous_after (fun y => y^2) u t H), continuous_derivable. now auto_derive. Qed.

(* u has two derivatives at t, and the first is y. *)
Definition has_slope (u : R -> R) t (y : R) := twice u t /\ Derive u t = y.

Lemma twice_once {u t} : twice u t -> ex_derive u t.
Proof. intros [H _]. exact (locally_singleton _ _ H). Qed.

Lemma slope_intro (u u' : R -> R) (t : R) :
  locally t (fun x => is_derive u x (u' x)) -> ex_derive u' t -> has_slope u t (u' t).
Proof.
  intros H E. repeat split.
  - revert H. apply filter_imp. intros x H. now exists (u' x).
  - revert E. apply ex_derive_ext_loc. revert H. apply filter_imp.
    intros x H. symmetry. now apply is_derive_unique.
  - exact (is_derive_unique _ _ _ (locally_singleton _ _ H)).
Qed.

Lemma slope_ext (u v : R -> R) (t y : R) : locally t (fun x => u x = v x) -> has_slope u t y -> has_slope v t y.
Proof.
  intros E [[H H'] <-]. apply (slope_intro v (Derive u)); [| easy].
  generalize (filter_and _ _ H (locally_locally _ _ E)). apply filter_imp.
  intros x [D F]. now apply (is_derive_ext_loc u), Derive_correct.
Qed.

Lemma chain_rule {u v t} : twice u (v t) -> twice v t ->
  locally t (fun x => is_derive (fun x => u (v x)) x (Derive v x * Derive u (v x))) /\
  is_derive (fun x => Derive v x * Derive u (v x)) t
    (Derive (Derive v) t * Derive u (v t) + Derive v t ^ 2 * Derive (Derive u) (v t)).
Proof.
  intros [U U'] V. assert (D := twice_once V). destruct V as [V V']. split.
  - generalize (filter_and (F := locally t) _ _ V (continuous_derivable v t D _ U)). apply filter_imp.
    intros x [E F]. apply (is_derive_comp u v); now apply Derive_correct.
  - set (u' := Derive u) in *. set (v' := Derive v) in *. auto_derive; [easy |].
    change (1 * Derive v' t * u' (v t) + v' t * (1 * v' t * Derive u' (v t))
      = Derive v' t * u' (v t) + v' t ^ 2 * Derive u' (v t)). ring.
Qed.

Lemma slope_after {u v t y y'} :
  has_slope u (v t) y -> has_slope v t y' -> has_slope (fun x => u (v x)) t (y' * y).
Proof.
  intros [U <-] [V <-]. destruct (chain_rule U V) as [H H'].
  apply (slope_intro _ _ t H). eexists. exact H'.
Qed.

Lemma derivatives_after {u v t} : twice u (v t) -> twice v t ->
  Derive (fun x => u (v x)) t = Derive v t * Derive u (v t) /\
  Derive (Derive (fun x => u (v x))) t
    = Derive (Derive v) t * Derive u (v t) + Derive v t ^ 2 * Derive (Derive u) (v t).
Proof.
  intros U V. destruct (chain_rule U V) as [H H']. split.
  - exact (is_derive_unique _ _ _ (locally_singleton _ _ H)).
  - rewrite <- (is_derive_unique _ _ _ H'). apply Derive_ext_loc.
    revert H. apply filter_imp. intros x. apply is_derive_unique.
Qed.

(* Speeds. All that the map's theorem needs of one is the law `is_speed`. *)

Definition is_speed (speed : curve -> R -> R) := forall p u x, regular p (u x) -> twice u x ->
  0 < Derive u x -> speed (after p u) x = speed p (u x) * Derive u x.

Lemma smooth_after {p u x} : smooth p (u x) -> twice u x -> smooth (after p u) x.
Proof.
  intros H U. induction H as [|c p H _ IH]; constructor; [| easy].
  exact (proj1 (slope_after (conj H eq_refl) (conj U eq_refl))).
Qed.

Lemma norm2_after {p u x} : smooth p (u x) -> twice u x ->
  norm2 (after p u) x = norm2 p (u x) * Derive u x ^ 2.
Proof.
  intros H U. unfold norm2, sum, after. induction H as [|c p H _ IH]; cbn [map fold_right]; [ring |].
  rewrite IH, (proj1 (derivatives_after H U)). ring.
Qed.

Lemma minors_after {p u x} : smooth p (u x) -> twice u x ->
  minors (after p u) x = minors p (u x) * (Derive u x ^ 3)^2.
Proof.
  intros H U. unfold after. induction H as [|c p H F IH]; cbn [map minors]; [ring |].
  rewrite IH, Rmult_plus_distr_r. apply Rplus_eq_compat_r. clear IH. unfold sum.
  destruct (derivatives_after H U) as [-> ->].
  induction F as [|e p H' _ IH]; cbn [map fold_right]; [ring |].
  rewrite IH. destruct (derivatives_after H' U) as [-> ->]. ring.
Qed.

Lemma regular_after {p u x} : regular p (u x) -> twice u x -> 0 < Derive u x -> regular (after p u) x.
Proof.
  intros [H Z] U D. split; [exact (smooth_after H U) |]. rewrite (norm2_after H U).
  apply Rmult_integral_contrapositive_currified; [easy | apply pow_nonzero; lra].
Qed.

Lemma sqrt_scaled y k : 0 < k -> sqrt (y * k^2) = sqrt y * k.
Proof. intros H. rewrite Rmult_comm, sqrt_mult_alt, sqrt_pow2 by nra. ring. Qed.

Lemma angular_law : is_speed (fun q t => sqrt (minors q t) / norm2 q t).
Proof.
  intros p u x [H Z] U D. rewrite (minors_after H U), (norm2_after H U), sqrt_scaled by now apply pow_lt.
  field. lra.
Qed.

Lemma length_law : is_speed (fun q t => sqrt (norm2 q t)).
Proof. intros p u x [H Z] U D. now rewrite (norm2_after H U), sqrt_scaled. Qed.

Lemma blend_law k : 0 < k -> is_speed (fun q t => sqrt (minors q t / norm2 q t ^ 2 + norm2 q t / k^2)).
Proof.
  intros K p u x [H Z] U D. rewrite (minors_after H U), (norm2_after H U), <- sqrt_scaled by easy.
  apply f_equal. field. lra.
Qed.

(* The speed of a curve whose coordinates are polynomials over w. *)

Definition over w (x : R -> R) P := forall t, poly w t <> 0 -> x t = poly P t / poly w t.
Definition X w P t := poly' P t * poly w t - poly P t * poly' w t.
Definition X' w P t := poly'' P t * poly w t - poly P t * poly'' w t.
Fixpoint X_minors w Ps t := match Ps with [] => 0 | P :: Ps =>
  sum (fun Q => (X' w P t * X w Q t - X' w Q t * X w P t)^2) Ps + X_minors w Ps t end.

Lemma cancel k u v u' v' : v' <> 0 -> u' = u * k -> v' = v * k -> u / v = u' / v'.
Proof. intros H -> ->. field. now apply Rmult_neq_0_reg in H. Qed.

Lemma cancel_all u u' v' : v' <> 0 -> u' = u * v' -> u = u' / v'.
Proof. intros H ->. now field. Qed.

Lemma first_derivative w x P t : over w x P -> poly w t <> 0 -> is_derive x t (X w P t / poly w t ^ 2).
Proof.
  intros H W. apply (is_derive_ext_loc (fun t => poly P t / poly w t)).
  - generalize (poly_locally _ _ W). apply filter_imp. intros s Z. symmetry. now apply H.
  - derive_polys; [easy | unfold X; now field].
Qed.

Lemma second_derivative w x P t : over w x P -> poly w t <> 0 ->
  is_derive (Derive x) t ((X' w P t * poly w t - 2 * X w P t * poly' w t) / poly w t ^ 3).
Proof.
  intros H W. apply (is_derive_ext_loc (fun t => X w P t / poly w t ^ 2)).
  - generalize (poly_locally _ _ W). apply filter_imp. intros s Z.
    symmetry. now apply is_derive_unique, first_derivative.
  - unfold X, X'. derive_polys; [now apply (pow_nonzero _ 2) | now field].
Qed.

Lemma smooth_over w p Ps t : Forall2 (over w) p Ps -> poly w t <> 0 -> smooth p t.
Proof.
  intros H W. induction H as [|x P p Ps H _ IH]; constructor; [split | easy].
  - generalize (poly_locally _ _ W). apply filter_imp. intros s Z. eexists. now apply (first_derivative w x P).
  - eexists. now apply (second_derivative w x P).
Qed.

Lemma norm2_over w p Ps t : Forall2 (over w) p Ps -> poly w t <> 0 ->
  norm2 p t = sum (fun P => X w P t ^ 2) Ps / poly w t ^ 4.
Proof.
  intros H W. unfold norm2, sum. induction H as [|x P p Ps H _ IH]; cbn [fold_right]; [now field |].
  rewrite IH, (is_derive_unique _ _ _ (first_derivative _ _ _ _ H W)). now field.
Qed.

Lemma minors_over w p Ps t : Forall2 (over w) p Ps -> poly w t <> 0 ->
  minors p t = X_minors w Ps t / poly w t ^ 8.
Proof.
  intros H W. induction H as [|x P p Ps H F IH]; cbn [minors X_minors]; [now field |].
  rewrite IH, Rdiv_plus_distr. apply Rplus_eq_compat_r. clear IH. unfold sum.
  induction F as [|y Q p Ps H' _ IH]; cbn [fold_right]; [now field |].
  rewrite IH, (is_derive_unique _ _ _ (first_derivative _ _ _ _ H W)),
    (is_derive_unique _ _ _ (first_derivative _ _ _ _ H' W)),
    (is_derive_unique _ _ _ (second_derivative _ _ _ _ H W)),
    (is_derive_unique _ _ _ (second_derivative _ _ _ _ H' W)). now field.
Qed.

Lemma squares_sign {Y} (f : Y -> R) l : 0 <= sum (fun y => f y ^ 2) l.
Proof. induction l; simpl in *; nra. Qed.

Lemma squares_zero {Y} (f : Y -> R) l y : In y l -> sum (fun y => f y ^ 2) l = 0 -> f y = 0.
Proof.
  induction l as [|u l IH]; [easy |]. assert (H := squares_sign f l). simpl in *.
  intros [<- | I] Z; [nra | apply IH; [easy | nra]].
Qed.

Lemma sqrt_form u v g f d : 0 < v -> 0 < d -> u * d^2 = g^2 * f * v^2 -> sqrt u / v = Rabs (g / d) * sqrt f.
Proof.
  intros V D H. replace u with ((g / d)² * (v² * f)).
  - rewrite 2!sqrt_mult_alt, sqrt_Rsqr_abs, sqrt_Rsqr by (apply Rle_0_sqr || lra). field. lra.
  - apply (Rmult_eq_reg_r (d^2)); [| nra]. rewrite H. unfold Rsqr. field. lra.
Qed.

Lemma sqrt_plain u g f d : 0 < d -> u * d^2 = g^2 * f -> sqrt u = Rabs (g / d) * sqrt f.
Proof. intros D H. rewrite <- (sqrt_form u 1); [field | lra ..]. Qed.

Lemma angular_speed w p Ps g f d t : Forall2 (over w) p Ps -> poly w t <> 0 -> 0 < d ->
  X_minors w Ps t * d^2 = g^2 * f * sum (fun P => X w P t ^ 2) Ps ^ 2 ->
  norm2 p t <> 0 -> sqrt (minors p t) / norm2 p t = Rabs (g / d) * sqrt f.
Proof.
  intros H W D E Z. apply sqrt_form; [assert (0 <= norm2 p t) by apply squares_sign; lra | easy |].
  rewrite (minors_over w p Ps), (norm2_over w p Ps) by easy.
  transitivity (X_minors w Ps t * d^2 / poly w t ^ 8); [| rewrite E]; now field.
Qed.

Lemma length_speed w p Ps g f d t : Forall2 (over w) p Ps -> poly w t <> 0 -> 0 < d ->
  sum (fun P => X w P t ^ 2) Ps * d^2 = g^2 * f * poly w t ^ 4 ->
  norm2 p t <> 0 -> sqrt (norm2 p t) = Rabs (g / d) * sqrt f.
Proof.
  intros H W D E _. apply sqrt_plain; [easy |].
  rewrite (norm2_over w p Ps) by easy.
  transitivity (sum (fun P => X w P t ^ 2) Ps * d^2 / poly w t ^ 4); [| rewrite E]; now field.
Qed.

Lemma blend_speed k w p Ps g f d t : 0 < k -> Forall2 (over w) p Ps -> poly w t <> 0 -> 0 < d ->
  (let n := sum (fun P => X w P t ^ 2) Ps in let v := k^2 * poly w t ^ 4 in
    (X_minors w Ps t * v + n^3) * d^2 = g^2 * f * (n^2 * v)) ->
  norm2 p t <> 0 -> sqrt (minors p t / norm2 p t ^ 2 + norm2 p t / k^2) = Rabs (g / d) * sqrt f.
Proof.
  intros K H W D E. cbv zeta in E. rewrite (minors_over w p Ps), (norm2_over w p Ps) by easy.
  set (n := sum _ Ps) in *. intros Z. assert (n <> 0) by (contradict Z; rewrite Z; now field).
  apply sqrt_plain; [easy |].
  transitivity ((X_minors w Ps t * (k^2 * poly w t ^ 4) + n^3) * d^2 / (n^2 * (k^2 * poly w t ^ 4))); [| rewrite E];
    field; lra.
Qed.

(* On [a, b] the curve has its derivatives and seldom stops. Where it moves, its speed is |g/d| sqrt f. *)
Definition speed_is speed p g f d a b := is_speed speed /\ almost_all a b (fun t => norm2 p t <> 0) /\
  forall t, a <= t <= b -> 0 < poly d t /\ 0 < poly f t /\ smooth p t /\
    (norm2 p t <> 0 -> speed p t = Rabs (poly g t / poly d t) * sqrt (poly f t)).

(* p' vanishes only where the slope of one coordinate does, which is at finitely many points. *)
Lemma few_stops {w p Ps a b} P l s : Forall2 (over w) p Ps -> (forall t, a <= t <= b -> 0 < poly w t) ->
  In P Ps -> (forall t, poly l t = X w P t) -> poly l s <> 0 -> almost_all a b (fun t => norm2 p t <> 0).
Proof.
  intros H W I E [r F]%few_roots. exists r. intros t J K. contradict K. apply F. rewrite E.
  assert (Z : poly w t <> 0) by (apply Rgt_not_eq, W; lra).
  apply (squares_zero (fun P => X w P t) Ps P I). rewrite (norm2_over w p Ps) in K by easy.
  apply Rmult_integral in K as [K | K]; [easy |]. contradict K. now apply Rinv_neq_0_compat, pow_nonzero.
Qed.

Lemma square_slope g f d h t : 0 < poly d t ->
  poly h t = poly g t * (2 * poly' g t * poly f t * poly d t + poly g t * poly' f t * poly d t
    - 2 * poly g t * poly f t * poly' d t) ->
  Derive (fun t => (poly g t / poly d t)^2 * poly f t) t = 0 <-> poly h t = 0.
Proof.
  intros D H. rewrite (is_derive_unique _ _ (poly h t / poly d t ^ 3)).
  - assert (0 < / poly d t ^ 3) by now apply Rinv_0_lt_compat, pow_lt. unfold Rdiv. split; nra.
  - derive_polys; [lra | rewrite H; field; lra].
Qed.

(* Maps: the paper's pieces, and how they are joined. *)

(* u takes [a, b] to [c, e] continuously, and inside it has the positive slope u'. *)
Definition is_map (u u' : R -> R) a b c e := a < b /\ u a = c /\ u b = e /\
  (forall x, a <= x <= b -> continuous u x) /\ forall x, a < x < b -> has_slope u x (u' x) /\ 0 < u' x.

Lemma map_rises {u u' a b c e} : is_map u u' a b c e -> forall x y, a <= x -> x < y -> y <= b -> u x < u y.
Proof.
  intros (_ & _ & _ & U & D) x y X O Y.
  destruct (MVT_gen u x y (fun t => if Rlt_dec 0 (u' t) then u' t else 1)) as (t & _ & E);
    rewrite ?Rmin_left, ?Rmax_right by lra.
  - intros t I. destruct (D t) as [[H <-] K]; [lra |].
    destruct (Rlt_dec _ _); [exact (Derive_correct _ _ (twice_once H)) | easy].
  - intros t I. apply continuity_pt_filterlim, U. lra.
  - destruct (Rlt_dec _ _); nra.
Qed.

Lemma map_inside {u u' a b c e} : is_map u u' a b c e -> forall x, a < x < b -> c < u x < e.
Proof. intros H x I. assert (U := map_rises H). destruct H as (_ & <- & <- & _). split; apply U; lra. Qed.

Lemma map_within {u u' a b c e} : is_map u u' a b c e -> forall x, a <= x <= b -> c <= u x <= e.
Proof.
  intros H x [I J]. assert (U := map_rises H). destruct H as (_ & <- & <- & _).
  split; [destruct I as [I | ->] | destruct J as [J | ->]]; try lra; apply Rlt_le, U; lra.
Qed.

Lemma map_continuous {u u' a b c e} : is_map u u' a b c e -> forall x, a <= x <= b -> continuous u x.
Proof. intros H. apply H. Qed.

Lemma map_after {u u' v v' a b c e lo hi} : is_map u u' c e lo hi -> is_map v v' a b c e ->
  is_map (fun x => u (v x)) (fun x => v' x * u' (v x)) a b lo hi.
Proof.
  intros (_ & U0 & U1 & U & U') H. assert (I := map_inside H). assert (J := map_within H).
  destruct H as (O & V0 & V1 & V & V'). split; [easy |]. do 2 (split; [congruence |]). split; intros x X.
  - apply continuous_after; auto.
  - destruct (U' _ (I x X)), (V' x X). split; [now apply slope_after | nra].
Qed.

Lemma slope_affine (u : R -> R) k t : (forall x, u x = u 0 + k * x) -> has_slope u t k.
Proof.
  intros H. apply (slope_intro u (fun _ => k)); [apply filter_forall; intros x | now auto_derive].
  apply (is_derive_ext (fun x => u 0 + k * x)); [auto | auto_derive; [easy | ring]].
Qed.

Lemma affine_map (u : R -> R) k a b c e : a < b -> 0 < k -> u a = c -> u b = e ->
  (forall x, u x = u 0 + k * x) -> is_map u (fun _ => k) a b c e.
Proof.
  intros O K U0 U1 H. do 3 (split; [easy |]). split; intros x _; assert (D := slope_affine u k x H); [| easy].
  apply continuous_derivable, twice_once, D.
Qed.

Lemma share_map {a b} : a < b -> is_map (share a b) (fun _ => / (b - a)) a b 0 1.
Proof. intros O. apply affine_map; [easy | apply Rinv_0_lt_compat; lra | intros; unfold share; field; lra ..]. Qed.

Lemma lerp_map {a b} : a < b -> is_map (lerp a b) (fun _ => b - a) 0 1 a b.
Proof. intros O. apply affine_map; intros; unfold lerp; lra. Qed.

Lemma share_lerp a b x : a < b -> share a b (lerp a b x) = x.
Proof. intros O. unfold share, lerp. field. lra. Qed.

Lemma lerp_share a b x : a < b -> lerp a b (share a b x) = x.
Proof. intros O. unfold share, lerp. field. lra. Qed.

(* The slope of `mobius a` where its value is y. *)
Definition gain a y := (a * y + (1 - a) * (1 - y))^2 / (a * (1 - a)).

Lemma mixture_positive a x : 0 < a < 1 -> 0 <= x <= 1 -> 0 < (1 - a) * x + a * (1 - x).
Proof. intros H I. destruct (Rle_dec a (1 / 2)); nra. Qed.

Lemma gain_positive a y : 0 < a < 1 -> 0 <= y <= 1 -> 0 < gain a y.
Proof. intros H I. assert (K := mixture_positive a (1 - y) H). apply Rdiv_lt_0_compat; [apply pow_lt |]; nra. Qed.

Lemma gain_continuous a y : continuous (gain a) y.
Proof. apply continuous_derivable. unfold gain. now auto_derive. Qed.

Lemma mobius_derive a x : 0 < a < 1 -> 0 <= x <= 1 -> is_derive (mobius a) x (gain a (mobius a x)).
Proof. intros H I. assert (K := mixture_positive a x H I). unfold gain, mobius. auto_derive; [| field]; lra. Qed.

Lemma mobius_is_map {a} : 0 < a < 1 -> is_map (mobius a) (fun x => gain a (mobius a x)) 0 1 0 1.
Proof.
  intros H. split; [lra |]. do 2 (split; [unfold mobius; field; lra |]). split; intros x I.
  - apply continuous_derivable. eexists. now apply mobius_derive.
  - assert (K := mixture_positive a x H). split.
    + apply (slope_intro _ (fun x => gain a (mobius a x))); [| unfold gain, mobius; auto_derive; lra].
      apply (locally_interval _ x 0 1); try apply I. simpl. intros. apply mobius_derive; lra.
    + apply gain_positive; [easy |]. unfold mobius. split; [apply Rle_div_r | apply Rle_div_l]; nra.
Qed.

Lemma mobius_half x : mobius (1 / 2) x = x.
Proof. unfold mobius. field. lra. Qed.

Lemma degree_positive m : 0 < INR (S m).
Proof. apply lt_0_INR. lia. Qed.

Lemma root_sign k x : 0 <= nth_root k x.
Proof. unfold nth_root. destruct (Rlt_dec 0 x); [apply Rlt_le, exp_pos | lra]. Qed.

Lemma root_of_positive k x : 0 < x -> nth_root k x = exp (/ INR k * ln x).
Proof. intros H. unfold nth_root. now destruct (Rlt_dec 0 x). Qed.

Lemma root_of_other k x : x <= 0 -> nth_root k x = 0.
Proof. intros H. unfold nth_root. destruct (Rlt_dec 0 x); lra. Qed.

Lemma root_of_one k : nth_root k 1 = 1.
Proof. rewrite root_of_positive, ln_1, Rmult_0_r by lra. apply exp_0. Qed.

Lemma power_of_root m x : 0 <= x -> nth_root (S m) x ^ S m = x.
Proof.
  intros [H | <-]; [| rewrite root_of_other by lra; simpl; ring]. assert (K := degree_positive m).
  rewrite root_of_positive, <- Rpower_pow by (easy || apply exp_pos). unfold Rpower. rewrite ln_exp.
  rewrite <- (exp_ln x H) at 2. apply f_equal. field. lra.
Qed.

Lemma root_of_power m x : 0 <= x -> nth_root (S m) (x ^ S m) = x.
Proof.
  intros [H | <-]; [| apply root_of_other; simpl; lra]. assert (K := degree_positive m).
  rewrite root_of_positive, <- Rpower_pow by (easy || now apply pow_lt). unfold Rpower. rewrite ln_exp.
  rewrite <- (exp_ln x H) at 2. apply f_equal. field. lra.
Qed.

Lemma root_slope m x : 0 < x -> has_slope (nth_root (S m)) x (/ (INR (S m) * nth_root (S m) x ^ m)).
Proof.
  intros H. assert (K := degree_positive m). assert (E := power_of_root m x (Rlt_le _ _ H)).
  assert (F := root_of_positive (S m)). set (k := INR (S m)) in *. clearbody k.
  apply (slope_ext (fun x => exp (/ k * ln x))).
  { generalize (open_gt 0 x H). apply filter_imp. intros y Y. now rewrite F. }
  replace (/ (k * _)) with (exp (/ k * ln x) / (k * x)).
  - apply (slope_intro _ (fun x => exp (/ k * ln x) / (k * x))); [| auto_derive; nra].
    generalize (open_gt 0 x H). apply filter_imp. intros y Y. auto_derive; [| field]; lra.
  - assert (Y := exp_pos (/ k * ln x)). rewrite <- F in * by easy. set (y := nth_root _ _) in *.
    clearbody y. rewrite <- E. simpl. field. repeat split; try apply pow_nonzero; lra.
Qed.

Lemma root_continuous m x : 0 <= x -> continuous (nth_root (S m)) x.
Proof.
  intros [H | <-]; [apply continuous_derivable, twice_once, (root_slope m x H) |].
  apply filterlim_locally. intros e. generalize (open_lt _ 0 (pow_lt e (S m) (cond_pos e))).
  apply filter_imp. intros y Y. assert (E := cond_pos e). assert (Z := root_sign (S m) y).
  enough (nth_root (S m) y < e) by (rewrite (root_of_other _ 0) by lra; apply (Rabs_def1 (_ - 0)); lra).
  destruct (Rle_dec y 0); [now rewrite root_of_other |]. apply Rnot_le_lt. intros D.
  rewrite <- (power_of_root m y) in Y by lra. revert Y. apply Rle_not_lt, pow_incr. lra.
Qed.

(* The radical's inverse. Its slope is `rate`, a power of the way from the zero. *)
Definition sigma m n x := match n with O => x ^ S m | _ => 1 - (1 - x) ^ S n end.
Definition power (m n : nat) := match n with O => m | _ => n end.
Definition way (n : nat) x := match n with O => x | _ => 1 - x end.

Lemma rate_power m n x : rate m n x = INR (S (power m n)) * way n x ^ power m n.
Proof. now destruct n. Qed.

Lemma rate_positive m n x : 0 < x < 1 -> 0 < rate m n x.
Proof.
  intros H. rewrite rate_power. apply Rmult_lt_0_compat; [apply degree_positive | apply pow_lt].
  destruct n; simpl; lra.
Qed.

Lemma rate_continuous m n x : continuous (rate m n) x.
Proof. apply continuous_derivable. destruct n; unfold rate; now auto_derive. Qed.

Lemma sigma_derive m n x : is_derive (sigma m n) x (rate m n x).
Proof. destruct n; unfold sigma, rate; (auto_derive; [easy | unfold Rminus; simpl; ring]). Qed.

Lemma sigma_range m n : sigma m n 0 = 0 /\ sigma m n 1 = 1 /\ forall x, 0 <= x <= 1 -> 0 <= sigma m n x <= 1.
Proof.
  assert (H : forall k x, 0 <= x <= 1 -> 0 <= x ^ k <= 1).
  { intros k x I. split; [now apply pow_le | rewrite <- (pow1 k); now apply pow_incr]. }
  destruct n as [|n]; unfold sigma; rewrite ?Rminus_0_r, pow1; do 2 (split; [simpl; ring |]); [apply H |].
  intros x I. specialize (H (S (S n)) (1 - x)). lra.
Qed.

Lemma radical_sigma m n x : 0 <= x <= 1 -> radical m n (sigma m n x) = x.
Proof.
  intros H. destruct n as [|n]; unfold radical, sigma; [now apply root_of_power |].
  replace (1 - (1 - _ ^ _)) with ((1 - x) ^ S (S n)) by ring. rewrite root_of_power; lra.
Qed.

Lemma radical_is_map m n : is_map (radical m n) (fun x => / rate m n (radical m n x)) 0 1 0 1.
Proof.
  assert (H : forall k x, 0 < x -> 0 < / (INR (S k) * nth_root (S k) x ^ k)).
  { intros k x I. apply Rinv_0_lt_compat, Rmult_lt_0_compat; [apply degree_positive | apply pow_lt].
    rewrite root_of_positive by easy. apply exp_pos. }
  assert (F : forall x, has_slope (fun x => 1 - x) x (-1)) by (intros; apply slope_affine; intros; ring).
  assert (G := fun x => continuous_derivable _ x (twice_once (proj1 (F x)))).
  split; [lra |]. destruct n as [|n]; unfold radical, rate.
  - rewrite root_of_one, root_of_other by lra. do 2 (split; [easy |]).
    split; intros x I; [now apply root_continuous | split; [now apply root_slope | now apply H]].
  - rewrite Rminus_0_r, root_of_one, (root_of_other _ (1 - 1)) by lra. do 2 (split; [ring |]). split; intros x I.
    + apply (continuous_after (fun x => 1 - x)), G.
      apply (continuous_after (nth_root _)); [apply G | apply root_continuous; lra].
    + replace (1 - (1 - nth_root _ _)) with (nth_root (S (S n)) (1 - x)) by ring. split; [| apply H; lra].
      replace (/ _) with (-1 * / (INR (S (S n)) * nth_root (S (S n)) (1 - x) ^ S n) * -1) by ring.
      apply (slope_after (u := fun x => 1 - x) (F _)), (slope_after (u := nth_root _)), F. apply root_slope. lra.
Qed.

Lemma radical_plain x : 0 <= x <= 1 -> radical 0 0 x = x.
Proof. intros H. rewrite <- (radical_sigma 0 0 x H) at 2. simpl. now rewrite Rmult_1_r. Qed.

Lemma piecewise_on {n u a b} v (k : nat -> R -> R) : is_partition n u a b ->
  for_pieces n (fun i => k i 0 = 0 /\ k i 1 = 1) ->
  for_pieces n (fun i => forall x, u i <= x <= u (S i) ->
    piecewise n u v k x = lerp (v i) (v (S i)) (k i (share (u i) (u (S i)) x))).
Proof.
  intros H K. assert (U := partition_rises H). destruct H as (_ & _ & H).
  induction n as [|n IH]; intros i I x J; [lia |]. cbn [piecewise].
  specialize (IH (earlier_pieces H) (earlier_pieces K) ltac:(intros; apply U; lia)).
  destruct (Nat.eq_dec i n) as [-> | D], (Rlt_dec (u n) x) as [O | O]; [easy | | | apply IH; [lia | easy]].
  - replace x with (u n) by lra. destruct (share_map (H n I)) as (_ & -> & _), (K n I) as [-> _].
    destruct n as [|n]; [unfold lerp; simpl; ring |]. assert (V := H n ltac:(lia)). simpl in V.
    rewrite (IH n) by (lia || lra). destruct (share_map V) as (_ & _ & -> & _), (K n) as [_ ->]; [lia |].
    unfold lerp. ring.
  - specialize (U (S i) n ltac:(lia)). lra.
Qed.

Lemma map_bijection {u u' a b c e} r : is_map u u' a b c e ->
  (forall x, a <= x <= b -> r x = u x) -> is_bijection r a b c e.
Proof.
  intros H E. assert (U := map_rises H). destruct H as (O & <- & <- & H & _).
  do 2 (split; [apply E; lra |]). repeat split.
  - intros x y X I Y. rewrite 2!E by lra. now apply U.
  - apply (continuous_on_ext _ u); [intros; symmetry; auto | now apply continuous_on_forall].
  - intros t I. destruct (f_interv_is_interv u a b t O I) as (x & X & <-); [| exists x; auto].
    intros x X. now apply continuity_pt_filterlim, H.
Qed.

Lemma bijection_joined r a b c u v y : a <= b <= c ->
  is_bijection r a b u v -> is_bijection r b c v y -> is_bijection r a c u y.
Proof.
  intros O (U0 & U1 & U & UC & UI) (V0 & V1 & V & VC & VI). do 2 (split; [easy |]). repeat split.
  - intros x x' X I X'. destruct (Rle_dec x' b); [now apply U |]. destruct (Rle_dec b x); [now apply V |].
    apply Rlt_trans with (r b); [apply U | apply V]; lra.
  - intros x X P H.
    assert (K : forall lo hi, continuous_on (fun x => lo <= x <= hi) r ->
      locally x (fun t => lo <= t <= hi -> P (r t))).
    { intros lo hi K. destruct (Rlt_dec x lo) as [D | D]; [| destruct (Rlt_dec hi x) as [E | E]].
      - generalize (open_lt lo x D). apply filter_imp. intros; lra.
      - generalize (open_gt hi x E). apply filter_imp. intros; lra.
      - apply (K x); [lra | easy]. }
    generalize (filter_and _ _ (K _ _ UC) (K _ _ VC)). apply (filter_imp (F := locally x)).
    intros t [I J] D. destruct (Rle_dec t b); [apply I | apply J]; lra.
  - intros t I. destruct (Rle_dec t v); [destruct (UI t) as [x X] | destruct (VI t) as [x X]];
      try exists x; lra.
Qed.

Lemma bijection_of_pieces {n u a b} v r : (0 < n)%nat -> is_partition n u a b ->
  for_pieces n (fun i => is_bijection r (u i) (u (S i)) (v i) (v (S i))) -> is_bijection r a b (v O) (v n).
Proof.
  intros I H F. assert (U := partition_rises H). destruct H as (<- & <- & _).
  induction I as [|n I IH]; [apply F; lia |].
  apply bijection_joined with (u n) (v n); [split; apply U; lia | | exact (last_piece F)].
  apply IH; [exact (earlier_pieces F) | intros; apply U; lia].
Qed.

(* One piece of a map: it takes [a, b] to [lo, hi], by a Mobius map and then a radical. *)

Definition to_unit a b k x := mobius k (share a b x).
Definition from_unit lo hi m n y := lerp lo hi (radical m n y).
Definition follows (r : R -> R) a b k lo hi m n := a < b /\ 0 < k < 1 /\
  forall x, a <= x <= b -> r x = from_unit lo hi m n (to_unit a b k x).

(* V is the speed under the radical alone. It is continuous because the radical's zero divides out. *)
Definition is_piece speed p lo hi m n (V : R -> R) :=
  is_speed speed /\ lo < hi /\ almost_all lo hi (fun t => norm2 p t <> 0) /\
  forall t, lo <= t <= hi -> continuous V t /\ smooth p t /\
    (norm2 p t <> 0 -> speed p t = rate m n (share lo hi t) / (hi - lo) * V t).

(* The integral of V^2 with a weight, in the curve's own parameter. *)
Definition moment (w : R -> R) lo hi m n (weight : R -> R) :=
  (hi - lo) * RInt (fun t => w t ^ 2 / rate m n (share lo hi t) * weight (sigma m n (share lo hi t))) lo hi.
Definition near y := (1 - y)^2.
Definition mixed y := 2 * y * (1 - y).
Definition far y := y^2.

Lemma weights_derivable : (forall y, ex_derive near y) /\ (forall y, ex_derive mixed y) /\ forall y, ex_derive far y.
Proof. split; [| split]; intros; unfold near, mixed, far; now auto_derive. Qed.

Lemma to_unit_map {a b k} : a < b -> 0 < k < 1 ->
  is_map (to_unit a b k) (fun x => / (b - a) * gain k (to_unit a b k x)) a b 0 1.
Proof. intros O K. exact (map_after (mobius_is_map K) (share_map O)). Qed.

Lemma from_unit_map {lo hi} m n : lo < hi ->
  is_map (from_unit lo hi m n) (fun y => / rate m n (radical m n y) * (hi - lo)) 0 1 lo hi.
Proof. intros O. exact (map_after (lerp_map O) (radical_is_map m n)). Qed.

Lemma mobius_substitution {a b k} (u : R -> R) : a < b -> 0 < k < 1 -> (forall y, 0 <= y <= 1 -> continuous u y) ->
  is_RInt (fun x => / (b - a) * gain k (to_unit a b k x) * u (to_unit a b k x)) a b (RInt u 0 1).
Proof.
  intros O K U. assert (H := to_unit_map O K). pose proof H as (_ & Z & E & _).
  rewrite <- Z at 1. rewrite <- E at 1. apply (substitution u); [easy |]. intros x I.
  split; [exact (U _ (map_within H x I)) | split].
  - apply (is_derive_comp (mobius k) (share a b)); [exact (mobius_derive k _ K (map_within (share_map O) x I)) |].
    unfold share. auto_derive; [easy | ring].
  - apply continuous_times; [apply continuous_const |].
    apply (continuous_after (gain k)); [exact (map_continuous H x I) | apply gain_continuous].
Qed.

Lemma radical_substitution {lo hi} m n (u v : R -> R) : lo < hi ->
  (forall t, lo <= t <= hi -> continuous u t) -> (forall y, continuous v y) ->
  is_RInt (fun t => rate m n (share lo hi t) / (hi - lo) * (u t * v (sigma m n (share lo hi t)))) lo hi
    (RInt (fun y => u (from_unit lo hi m n y) * v y) 0 1).
Proof.
  intros O U V. assert (H := from_unit_map m n O). assert (G := share_map O).
  destruct (sigma_range m n) as (Z & E & I). pose proof G as (_ & G0 & G1 & _).
  set (u' := fun y => u (from_unit lo hi m n y) * v y).
  replace (RInt u' 0 1) with (RInt u' (sigma m n (share lo hi lo)) (sigma m n (share lo hi hi))) by congruence.
  apply (almost_integral (fun t => / (hi - lo) * rate m n (share lo hi t) * u' (sigma m n (share lo hi t))));
    [easy | apply almost_always | apply (substitution u' (fun t => sigma m n (share lo hi t))); [easy |]]; intros t J.
  - unfold u', from_unit. rewrite radical_sigma, lerp_share by (easy || apply (map_within G); lra). field. lra.
  - specialize (I _ (map_within G t J)). split; [| split].
    + apply continuous_times; [| apply V].
      apply (continuous_after u); [exact (map_continuous H _ I) | exact (U _ (map_within H _ I))].
    + apply (is_derive_comp (sigma m n) (share lo hi)); [apply sigma_derive | unfold share; auto_derive; [easy | ring]].
    + apply continuous_times; [apply continuous_const |].
      apply (continuous_after (rate m n)); [exact (map_continuous G t J) | apply rate_continuous].
Qed.

Lemma piece_continuous {speed p lo hi m n V} : is_piece speed p lo hi m n V ->
  forall y, 0 <= y <= 1 -> continuous (fun y => V (from_unit lo hi m n y)) y.
Proof.
  intros (_ & O & _ & H) y I. assert (F := from_unit_map m n O).
  apply (continuous_after V); [exact (map_continuous F y I) | apply H, (map_within F y I)].
Qed.

Lemma piece_turning {speed p lo hi m n V} : is_piece speed p lo hi m n V ->
  is_RInt (speed p) lo hi (RInt (fun y => V (from_unit lo hi m n y)) 0 1).
Proof.
  intros (_ & O & E & H).
  rewrite (RInt_ext _ (fun y => V (from_unit lo hi m n y) * 1)) by (intros; symmetry; apply Rmult_1_r).
  generalize (radical_substitution m n V (fun _ => 1) O (fun t I => proj1 (H t I)) (continuous_const 1)).
  apply almost_integral, (almost_imp E); try lra. intros t I Z. rewrite Rmult_1_r. symmetry. apply H; [lra | easy].
Qed.

Lemma piece_moment {speed p lo hi m n V} (v : R -> R) : is_piece speed p lo hi m n V -> (forall y, continuous v y) ->
  is_RInt (fun y => V (from_unit lo hi m n y) ^ 2 * v y) 0 1 (moment (speed p) lo hi m n v).
Proof.
  intros P U. pose proof P as (_ & O & E & H).
  assert (J := radical_substitution m n (fun t => V t ^ 2) v O (fun t I => continuous_square V t (proj1 (H t I))) U).
  unfold moment. erewrite (almost_RInt _ _ lo hi O), (is_RInt_unique _ _ _ _ (integral_times (/ (hi - lo)) J)).
  - rewrite <- Rmult_assoc, Rinv_r, Rmult_1_l by lra. apply integral_exists; [lra |]. intros y I.
    apply continuous_times; [exact (continuous_square _ y (piece_continuous P y I)) | apply U].
  - apply (almost_imp E); try lra. intros t I Z. destruct (H t) as (_ & _ & ->); [lra | | easy].
    assert (K := rate_positive m n _ (map_inside (share_map O) t I)). field. lra.
Qed.

Lemma moment_linear {speed p lo hi m n V} (v : R -> R) i j k : is_piece speed p lo hi m n V ->
  (forall y, i * near y + j * mixed y + k * far y = v y) ->
  let weigh := moment (speed p) lo hi m n in weigh v = i * weigh near + j * weigh mixed + k * weigh far.
Proof.
  intros P H. assert (K := fun v D => piece_moment v P (fun y => continuous_derivable v y (D y))). cbv zeta.
  destruct weights_derivable as (Near & Mixed & Far).
  assert (D : forall y, ex_derive v y) by (intros; apply (ex_derive_ext _ _ _ H); now auto_derive).
  rewrite <- (is_RInt_unique _ _ _ _ (K v D)). apply is_RInt_unique.
  apply (integral_ext (integral_plus (integral_plus (integral_times i (K _ Near)) (integral_times j (K _ Mixed)))
    (integral_times k (K _ Far)))); [intros y; rewrite <- H; ring | easy].
Qed.

Lemma follows_bijection {r a b k lo hi m n} : follows r a b k lo hi m n -> lo < hi -> is_bijection r a b lo hi.
Proof. intros (O & K & F) I. exact (map_bijection r (map_after (from_unit_map m n I) (to_unit_map O K)) F). Qed.

(* The speed of p o r inside a piece, by the law of speeds. *)
Lemma new_speed {speed p lo hi m n V r a b k} : is_piece speed p lo hi m n V -> follows r a b k lo hi m n ->
  let has_formula x := regular (after p r) x /\
    speed (after p r) x = / (b - a) * gain k (to_unit a b k x) * V (from_unit lo hi m n (to_unit a b k x)) in
  (forall x, a < x < b -> norm2 p (r x) <> 0 -> has_formula x) /\ almost_all a b has_formula.
Proof.
  intros (Law & I & E & H) (O & K & F) has_formula. assert (G := map_after (from_unit_map m n I) (to_unit_map O K)).
  assert (W : forall x, a < x < b -> norm2 p (r x) <> 0 -> has_formula x).
  { intros x J Z. pose proof G as (_ & _ & _ & _ & D). destruct (D x J) as [U U'].
    apply (slope_ext _ r) in U as [U Slope];
      [| apply (locally_interval _ x a b); try apply J; simpl; intros; symmetry; apply F; lra].
    rewrite <- Slope in U'. destruct (H (r x)) as (_ & Smooth & Form); [rewrite F by lra; apply (map_within G); lra |].
    split; [now apply regular_after |]. rewrite Law, Form, Slope, F by (easy || lra).
    assert (Y := rate_positive m n _ (map_inside (radical_is_map m n) _ (map_inside (to_unit_map O K) x J))).
    unfold from_unit. rewrite share_lerp by easy. field. lra. }
  split; [easy |]. apply (almost_imp (almost_pulled _ a b lo hi _ (map_inside G) (map_rises G) E)); try lra.
  intros x J Z. apply W; [easy | now rewrite F by lra].
Qed.

Lemma piece_speed {speed p lo hi m n V r a b k} : is_piece speed p lo hi m n V -> follows r a b k lo hi m n ->
  forall x, a <= x <= b -> lo <= r x <= hi /\ exists c, 0 < c /\ has_speed speed p r a b x (c * V (r x)).
Proof.
  intros P F x I. destruct (new_speed P F) as [W E]. destruct F as (O & K & F). rewrite (F x I).
  assert (G := to_unit_map O K). assert (J := map_within G x I).
  split; [exact (map_within (from_unit_map m n (proj1 (proj2 P))) _ J) |].
  exists (/ (b - a) * gain k (to_unit a b k x)). split; [| split; [| apply W]].
  - apply Rmult_lt_0_compat; [apply Rinv_0_lt_compat; lra | now apply gain_positive].
  - apply (almost_limit (fun x => / (b - a) * gain k (to_unit a b k x) * V (from_unit lo hi m n (to_unit a b k x)))).
    + apply (almost_imp E); try lra. now intros t _ [_ ->].
    + apply (continuous_after (fun y => / (b - a) * gain k y * V (from_unit lo hi m n y)));
        [exact (map_continuous G x I) |].
      apply continuous_times; [| exact (piece_continuous P _ J)].
      apply continuous_times; [apply continuous_const | apply gain_continuous].
Qed.

Lemma new_turning {speed p lo hi m n V r a b k} : is_piece speed p lo hi m n V -> follows r a b k lo hi m n ->
  is_RInt (speed (after p r)) a b (RInt (speed p) lo hi).
Proof.
  intros P F. destruct (new_speed P F) as [_ E], F as (O & K & _). rewrite (is_RInt_unique _ _ _ _ (piece_turning P)).
  generalize (mobius_substitution _ O K (piece_continuous P)).
  apply almost_integral, (almost_imp E); try lra. now intros t _ [_ ->].
Qed.

Lemma new_energy {speed p lo hi m n V r a b k} (v : R -> R) : is_piece speed p lo hi m n V ->
  follows r a b k lo hi m n -> (forall y, continuous v y) ->
  is_RInt (fun x => speed (after p r) x ^ 2 * v (to_unit a b k x)) a b
    (/ (b - a) * moment (speed p) lo hi m n (fun y => gain k y * v y)).
Proof.
  intros P F U. destruct (new_speed P F) as [_ E], F as (O & K & _).
  assert (G := fun y => continuous_times _ _ y (gain_continuous k y) (U y)).
  rewrite <- (is_RInt_unique _ _ _ _ (piece_moment (fun y => gain k y * v y) P G)).
  generalize (integral_times (/ (b - a)) (mobius_substitution _ O K
    (fun y I => continuous_times _ _ y (continuous_square _ y (piece_continuous P y I)) (G y)))).
  apply almost_integral, (almost_imp E); try lra. intros t _ [_ ->]. ring.
Qed.

(* The theorem about any map on some knots, and about the best one. *)

(* Each piece has its V. `is_value t y` holds of the speed y that any of the maps has where it reaches t. *)
Definition is_plan speed p (is_value : R -> R -> Prop) n knot (order : nat -> nat) a b :=
  is_partition n knot a b /\ for_pieces n (fun i => exists V,
    is_piece speed p (knot i) (knot (S i)) (order i) (order (S i)) V /\
    forall t c, knot i <= t <= knot (S i) -> 0 < c -> is_value t (c * V t)).
Definition follows_all r n z alpha knot (order : nat -> nat) := is_partition n z 0 1 /\
  for_pieces n (fun i => follows r (z i) (z (S i)) (alpha i) (knot i) (knot (S i)) (order i) (order (S i))).
Definition moment_of w knot (order : nat -> nat) i := moment w (knot i) (knot (S i)) (order i) (order (S i)).

(* What a piece adds to the integral of the squared speed, times its share of [0, 1]. *)
Definition cost (weigh : (R -> R) -> R) k := (1 - k) / k * weigh near + weigh mixed + k / (1 - k) * weigh far.
Definition ratio y eta := if Req_EM_T y 0 then 1 else y^2 / eta.
Definition has_energy speed q y eta :=
  has_uniformity speed q /\ mean (speed q) = y /\ uniformity (speed q) = ratio y eta.

Lemma energy_intro speed q y eta : almost_all 0 1 (regular q) ->
  is_RInt (speed q) 0 1 y -> is_RInt (fun x => speed q x ^ 2) 0 1 eta -> has_energy speed q y eta.
Proof.
  intros H I J. assert (E : mean (speed q) = y) by now apply is_RInt_unique.
  assert (V : is_RInt (fun x => (speed q x - y)^2) 0 1 (eta - y^2)).
  { apply (integral_ext (integral_plus (integral_plus J (integral_times (-2 * y) I)) (is_RInt_const 0 1 (y^2))));
      [intros | change (scal ?u ?v) with (u * v)]; ring. }
  unfold has_energy, has_uniformity, uniformity, variance, ratio. rewrite E, (is_RInt_unique _ _ _ _ V).
  repeat split; [easy | eexists; eassumption .. |]. destruct (Req_EM_T y 0); [easy |].
  apply is_RInt_ge_0 in V; [field; split; nra | lra | intros; apply pow2_ge_0].
Qed.

Lemma any_bijection {speed p Q n knot order a b r z alpha} : is_plan speed p Q n knot order a b ->
  follows_all r n z alpha knot order -> is_bijection r 0 1 a b /\ for_pieces n (fun i => r (z i) = knot i).
Proof.
  intros [(<- & <- & K) _] [Z F]. assert (H := fun i I => follows_bijection (F i I) (K i I)).
  split; [exact (bijection_of_pieces knot r (partition_nonempty Z) Z H) | exact (fun i I => proj1 (H i I))].
Qed.

Lemma any_speed {speed p Q n knot order a b r z alpha} : is_plan speed p Q n knot order a b ->
  follows_all r n z alpha knot order -> for_pieces n (fun i => forall x, z i <= x <= z (S i) ->
    exists y, has_speed speed p r (z i) (z (S i)) x y /\ Q (r x) y).
Proof.
  intros [_ H] [_ F] i I x J. destruct (H i I) as (V & P & K), (piece_speed P (F i I) x J) as (U & c & O & W). eauto.
Qed.

Lemma plan_turning {speed p Q n knot order a b} : is_plan speed p Q n knot order a b ->
  RInt (speed p) a b = total (fun i => RInt (speed p) (knot i) (knot (S i))) n.
Proof.
  intros [(<- & <- & _) H]. apply is_RInt_unique, integral_joined. intros i I. destruct (H i I) as (V & P & _).
  apply (RInt_correct (speed p)). eexists. exact (piece_turning P).
Qed.

Lemma any_energy {speed p Q n knot order a b r z alpha} : is_plan speed p Q n knot order a b ->
  follows_all r n z alpha knot order -> has_energy speed (after p r) (RInt (speed p) a b)
    (total (fun i => cost (moment_of (speed p) knot order i) (alpha i) / (z (S i) - z i)) n).
Proof.
  intros H [(Z & E & _) F]. rewrite (plan_turning H). destruct H as [_ H].
  apply energy_intro; rewrite <- Z at 1; rewrite <- E at 1;
    [apply almost_joined | apply integral_joined ..]; intros i I; destruct (H i I) as (V & P & _); specialize (F i I).
  - apply (almost_imp (proj2 (new_speed P F))); [lra .. | tauto].
  - exact (new_turning P F).
  - apply (integral_ext (new_energy (fun _ => 1) P F (continuous_const 1))); [intros; ring |].
    destruct F as (O & K & _).
    rewrite (moment_linear _ ((1 - alpha i) / alpha i) 1 (alpha i / (1 - alpha i)) P).
    + unfold cost, moment_of. field. lra.
    + intros y. unfold gain, near, mixed, far. field. lra.
Qed.

(* The paper's phi and phi o m are such maps, and so is the affine one. *)

Definition radicals n s knot (order : nat -> nat) := piecewise n s knot (fun i => radical (order i) (order (S i))).
Definition composed n s z alpha knot order x := radicals n s knot order (piecewise n z s (fun i => mobius (alpha i)) x).

Lemma radicals_follow {n s} knot order : is_partition n s 0 1 ->
  follows_all (radicals n s knot order) n s (fun _ => 1 / 2) knot order.
Proof.
  intros H. split; [easy |]. intros i I. split; [now apply H | split; [lra |]]. intros x J.
  unfold to_unit. rewrite mobius_half. refine (piecewise_on knot (fun i => radical _ _) H _ i I x J).
  intros j _. split; apply radical_is_map.
Qed.

Lemma composed_follows {n s z alpha} knot order : is_partition n s 0 1 -> is_admissible n z alpha ->
  follows_all (composed n s z alpha knot order) n z alpha knot order.
Proof.
  intros H [Z K]. split; [easy |]. intros i I. assert (O : z i < z (S i)) by now apply Z.
  split; [easy | split; [now apply K |]]. intros x J. unfold composed.
  rewrite (piecewise_on s (fun i => mobius (alpha i)) Z
    ltac:(intros j D; split; apply (mobius_is_map (K j D))) i I x J).
  destruct (proj2 (radicals_follow knot order H) i I) as (D & _ & ->).
  - unfold to_unit. now rewrite mobius_half, share_lerp.
  - exact (map_within (lerp_map D) _ (map_within (to_unit_map O (K i I)) x J)).
Qed.

Definition ends (a b : R) (i : nat) := match i with O => a | _ => b end.

Lemma ends_partition {a b} : a < b -> is_partition 1 (ends a b) a b.
Proof. intros O. repeat split. apply next_piece; [easy | apply no_pieces]. Qed.

Lemma affine_follows {r a b} : (forall x, 0 <= x <= 1 -> r x = lerp a b x) ->
  follows_all r 1 (ends 0 1) (fun _ => 1 / 2) (ends a b) (fun _ => O).
Proof.
  intros H. split; [exact (ends_partition Rlt_0_1) | apply next_piece; [simpl | apply no_pieces]].
  repeat (split; [lra |]). intros x I. unfold from_unit, to_unit, share.
  rewrite mobius_half, radical_plain, H by lra. apply f_equal. field.
Qed.

(* Without radicals, with alpha = 1/2, and with S and Z in proportion to T, the map is affine. *)
Lemma kept_parameter {n knot a b} z : is_partition n knot a b -> a < b -> (forall i, z i = share a b (knot i)) ->
  is_admissible n z (fun _ => 1 / 2) /\ forall r, follows_all r n z (fun _ => 1 / 2) knot (fun _ => O) ->
  forall x, 0 <= x <= 1 -> r x = lerp a b x.
Proof.
  intros H O E. assert (G := share_map O). split.
  - split; [| intros i _; lra]. assert (U := partition_piece H). destruct H as (Z & Y & _).
    repeat split; [rewrite E, Z; apply G | rewrite E, Y; apply G |]. intros i I. rewrite 2!E.
    apply (map_rises G); now apply U.
  - intros r [Z F]. assert (I := partition_nonempty Z). destruct Z as (<- & <- & _), H as (_ & _ & H).
    enough (K : for_pieces n (fun i => forall x, z i <= x <= z (S i) -> r x = lerp a b x)).
    { clear F H. induction I as [|n I IH]; [apply K; lia |]. intros x J.
      destruct (Rle_dec x (z n)); [apply (IH (earlier_pieces K)) | apply (last_piece K)]; lra. }
    intros i J x X. destruct (F i J) as (D & _ & ->); [| easy]. specialize (H i J). unfold from_unit, to_unit.
    rewrite mobius_half, radical_plain by exact (map_within (share_map D) x X).
    rewrite 2!E. unfold lerp, share. field. lra.
Qed.

(* The best shares are in proportion to square roots, by Cauchy's inequality. *)

Lemma roots_next u n : roots u (S n) = roots u n + sqrt (u n).
Proof. apply (total_next (fun i => sqrt (u i))). Qed.

Lemma best_shares {n u} z : (0 < n)%nat -> for_pieces n (fun i => 0 < u i) -> (forall i, z i = roots u i / roots u n) ->
  0 < roots u n /\ is_partition n z 0 1 /\ (forall i, z (S i) - z i = sqrt (u i) / roots u n) /\
  total (fun i => u i / (z (S i) - z i)) n = roots u n ^ 2.
Proof.
  intros I H E. assert (U := fun i J => sqrt_lt_R0 _ (H i J)). assert (O : 0 < roots u n).
  { clear E H. induction I as [|n I IH]; rewrite roots_next.
    - change (roots u 0) with 0. specialize (U O Nat.lt_0_1). lra.
    - apply Rplus_lt_0_compat; [apply IH; intros |]; apply U; lia. }
  assert (D : forall i, z (S i) - z i = sqrt (u i) / roots u n) by (intros; rewrite 2!E, roots_next; field; lra).
  repeat split; [easy | rewrite E; change (roots u 0) with 0; field; lra | rewrite E; field; lra | | easy |].
  - intros i J. apply Rminus_lt_0. rewrite D. apply Rdiv_lt_0_compat; auto.
  - rewrite (total_ext _ (fun i => roots u n * sqrt (u i))).
    + simpl. rewrite Rmult_1_r. generalize (roots u n) at 1 2. clear. intros k.
      induction n as [|n IH]; [unfold total, roots; simpl | rewrite total_next, roots_next, IH]; ring.
    + intros i J. specialize (U i J). rewrite D, <- (sqrt_sqrt (u i)) at 1 by now apply Rlt_le, H. field. lra.
Qed.

Lemma no_better_shares {n z} u v : is_partition n z 0 1 -> for_pieces n (fun i => 0 < u i <= v i) ->
  roots u n ^ 2 <= total (fun i => v i / (z (S i) - z i)) n.
Proof.
  intros (Z & E & H) U.
  enough (K : forall k, 2 * k * roots u n - k^2 * (z n - z O) <= total (fun i => v i / (z (S i) - z i)) n)
    by (specialize (K (roots u n)); rewrite Z, E in K; lra).
  clear E. intros k. induction n as [|n IH]; [unfold total, roots; simpl; lra |].
  specialize (IH (earlier_pieces H) (earlier_pieces U)). apply last_piece in H, U. rewrite total_next, roots_next.
  enough (2 * k * sqrt (u n) - k^2 * (z (S n) - z n) <= v n / (z (S n) - z n)) by lra.
  apply Rle_div_r; [lra |]. assert (Y := sqrt_sqrt (u n)).
  assert (V := pow2_ge_0 (sqrt (u n) - k * (z (S n) - z n))). lra.
Qed.

(* The best alpha, by the inequality of the means. *)
Lemma best_cost (weigh : (R -> R) -> R) : 0 < weigh near -> 0 < weigh far ->
  let best := 1 / (1 + sqrt (weigh far / weigh near)) in let least := 2 * sqrt (weigh near * weigh far) + weigh mixed in
  0 < best < 1 /\ cost weigh best = least /\ forall k, 0 < k < 1 -> least <= cost weigh k.
Proof.
  intros H K. cbv zeta. rewrite sqrt_div, sqrt_mult by lra. unfold cost.
  assert (U := sqrt_lt_R0 _ H). assert (V := sqrt_lt_R0 _ K).
  generalize (sqrt_sqrt _ (Rlt_le _ _ H)) (sqrt_sqrt _ (Rlt_le _ _ K)).
  set (u := sqrt (weigh near)) in *. set (v := sqrt (weigh far)) in *. clearbody u v. intros <- <-.
  replace (1 / (1 + v / u)) with (u / (u + v)) by (field; lra).
  repeat split; [apply Rlt_div_r; lra | apply Rlt_div_l; lra | field; lra |]. intros k I. apply Rminus_le_0.
  replace (_ - (2 * _ + _)) with (((1 - k) * u - k * v)^2 / (k * (1 - k))) by (field; lra).
  apply Rdiv_le_0_compat; [apply pow2_ge_0 | nra].
Qed.

Lemma ratio_falls y eta eta' : 0 < eta <= eta' -> ratio y eta' <= ratio y eta.
Proof.
  intros H. unfold ratio. destruct (Req_EM_T y 0); [lra |].
  apply Rmult_le_compat_l; [apply pow2_ge_0 | now apply Rinv_le_contravar].
Qed.

(* The paper's Section 3.3, for knots on whose pieces the moments are positive. *)
Definition is_best_phi speed p Q n knot order a b (L s : nat -> R) :=
  is_plan speed p Q n knot order a b /\ (0 < n)%nat /\
  for_pieces n (fun i => let weigh := moment_of (speed p) knot order i in
    0 < weigh near /\ 0 < weigh mixed /\ 0 < weigh far) /\
  (forall i, s i = roots L i / roots L n) /\ forall i, L i = (knot (S i) - knot i) *
    RInt (fun t => speed p t ^ 2 / rate (order i) (order (S i)) (share (knot i) (knot (S i)) t)) (knot i) (knot (S i)).

Theorem best_phi {speed p Q n knot order a b L s} : is_best_phi speed p Q n knot order a b L s ->
  let phi s := after p (radicals n s knot order) in
  for_pieces n (fun i => let weigh := moment_of (speed p) knot order i in L i = weigh near + weigh mixed + weigh far) /\
  (forall i, s (S i) - s i = sqrt (L i) / roots L n) /\ is_partition n s 0 1 /\
  has_energy speed (phi s) (RInt (speed p) a b) (roots L n ^ 2) /\
  forall s', is_partition n s' 0 1 ->
    has_uniformity speed (phi s') /\ uniformity (speed (phi s')) <= uniformity (speed (phi s)).
Proof.
  intros (H & I & Positive & Es & EL) phi. set (weigh := moment_of (speed p) knot order) in *. cbv zeta in Positive.
  assert (Sum : for_pieces n (fun i => L i = weigh i near + weigh i mixed + weigh i far)).
  { intros i J. destruct (proj2 H i J) as (V & P & _). transitivity (weigh i (fun _ => 1)).
    - rewrite EL. apply (f_equal (Rmult _)), RInt_ext. intros. symmetry. apply Rmult_1_r.
    - unfold weigh, moment_of. rewrite (moment_linear _ 1 1 1 P); intros; [| unfold near, mixed, far]; ring. }
  assert (K : for_pieces n (fun i => 0 < L i /\ cost (weigh i) (1 / 2) = L i)).
  { intros i J. specialize (Positive i J). rewrite (Sum i J). unfold cost. split; [lra | field]. }
  destruct (best_shares s I (fun i J => proj1 (K i J)) Es) as (O & Z & Steps & Total).
  assert (E := fun s' Z' => any_energy H (radicals_follow (s := s') knot order Z')). fold weigh in E.
  assert (Best := E s Z). rewrite (total_ext _ (fun i => L i / (s (S i) - s i))), Total in Best
    by (intros i J; now rewrite (proj2 (K i J))).
  do 4 (split; [easy |]). intros s' Z'. destruct (E s' Z') as (U & _ & Eq), Best as (_ & _ & Eq'). split; [easy |].
  unfold phi. rewrite Eq, Eq'. apply ratio_falls. split; [nra |].
  apply (no_better_shares L _ Z'). intros i J. destruct (K i J). lra.
Qed.

(* The paper's A, B and C are defined by p o phi, and are moments of p. *)
Lemma phi_moment {speed p Q n knot order a b s} (v : R -> R) : is_plan speed p Q n knot order a b ->
  is_partition n s 0 1 -> (forall y, ex_derive v y) -> for_pieces n (fun i =>
    RInt (fun x => speed (after p (radicals n s knot order)) x ^ 2 * v (share (s i) (s (S i)) x)) (s i) (s (S i))
    = moment_of (speed p) knot order i v / (s (S i) - s i) :> R).
Proof.
  intros [_ H] Z U i I. destruct (H i I) as (V & P & _). apply is_RInt_unique.
  apply (integral_ext (new_energy v P (proj2 (radicals_follow knot order Z) i I)
    (fun y => continuous_derivable v y (U y)))).
  - intros x. unfold to_unit. now rewrite mobius_half.
  - rewrite Rmult_comm. apply Rmult_eq_compat_r, (f_equal (Rmult _)), RInt_ext. intros t _.
    apply (f_equal (Rmult _)). unfold gain. field.
Qed.

(* The paper's Section 3.4. *)
Definition is_best_r speed p n knot order (s A B C M alpha z : nat -> R) := forall i,
  let weigh (v : R -> R) : R :=
    RInt (fun x => speed (after p (radicals n s knot order)) x ^ 2 * v (share (s i) (s (S i)) x)) (s i) (s (S i)) in
  A i = weigh near /\ B i = weigh mixed /\ C i = weigh far /\ M i = (s (S i) - s i) * (2 * sqrt (A i * C i) + B i) /\
  alpha i = 1 / (1 + sqrt (C i / A i)) /\ z i = roots M i / roots M n.

Theorem best_r {speed p Q n knot order a b L s A B C M alpha z} : is_best_phi speed p Q n knot order a b L s ->
  is_best_r speed p n knot order s A B C M alpha z ->
  let r s z alpha := after p (composed n s z alpha knot order) in
  for_pieces n (fun i => let weigh := moment_of (speed p) knot order i in let step := sqrt (L i) / roots L n in
    A i = weigh near / step /\ B i = weigh mixed / step /\ C i = weigh far / step /\
    M i = 2 * sqrt (weigh near * weigh far) + weigh mixed /\ alpha i = 1 / (1 + sqrt (weigh far / weigh near))) /\
  is_admissible n z alpha /\ has_energy speed (r s z alpha) (RInt (speed p) a b) (roots M n ^ 2) /\
  forall s' z' alpha', is_partition n s' 0 1 -> is_admissible n z' alpha' ->
    has_uniformity speed (r s' z' alpha') /\ uniformity (speed (r s' z' alpha')) <= uniformity (speed (r s z alpha)).
Proof.
  intros H Defs r. destruct (best_phi H) as (_ & Steps & Ps & _), H as (H & I & Positive & _).
  assert (Moments := fun v => phi_moment v H Ps). set (weigh := moment_of (speed p) knot order) in *.
  cbv zeta in Positive.
  match goal with |- ?Forms /\ _ => assert (F : Forms) end.
  { intros i J. destruct (Defs i) as (EA & EB & EC & -> & -> & _). cbv zeta in *. rewrite <- Steps.
    rewrite Moments in EA, EB, EC by (easy || apply weights_derivable).
    rewrite EA, EB, EC. specialize (Positive i J). assert (O : s i < s (S i)) by now apply Ps. repeat split.
    - replace (_ / _ * _) with (weigh i near * weigh i far * (/ (s (S i) - s i))^2) by (field; lra).
      rewrite sqrt_scaled by (apply Rinv_0_lt_compat; lra). field. lra.
    - do 3 apply f_equal. field. lra. }
  assert (K : for_pieces n (fun i => 0 < M i /\ 0 < alpha i < 1 /\ cost (weigh i) (alpha i) = M i /\
    forall k, 0 < k < 1 -> M i <= cost (weigh i) k)).
  { intros i J. destruct (F i J) as (_ & _ & _ & -> & ->). specialize (Positive i J).
    split; [assert (O := sqrt_pos (weigh i near * weigh i far)); lra | apply (best_cost (weigh i)); lra]. }
  destruct (best_shares (u := M) z I (fun i J => proj1 (K i J)) ltac:(apply Defs)) as (O & Z & _ & Total).
  assert (Own : is_admissible n z alpha) by (split; [easy | intros i J; now apply K]).
  assert (E := fun s' z' alpha' U V => any_energy H (@composed_follows n s' z' alpha' knot order U V)). fold weigh in E.
  assert (Best := E _ _ _ Ps Own). rewrite (total_ext _ (fun i => M i / (z (S i) - z i))), Total in Best
    by (intros i J; now destruct (K i J) as (_ & _ & -> & _)).
  do 3 (split; [easy |]). intros s' z' alpha' Ps' Other.
  destruct (E _ _ _ Ps' Other) as (U & _ & Eq), Best as (_ & _ & Eq'). split; [easy |].
  unfold r. rewrite Eq, Eq'. apply ratio_falls. split; [nra |].
  apply (no_better_shares M _ (proj1 Other)). intros i J. split; apply K; [easy .. | now apply Other].
Qed.

(* From a speed |g/d| sqrt f to the theorem's hypotheses, and to integrals that Interval can enclose. *)

Definition anchor (lo hi : R) (n : nat) := match n with O => lo | _ => hi end.

(* The speed on [lo, hi], with the zero at its anchor divided out of g to leave G. F and D are f and d in a
   form that cancels less there. *)
Definition has_form speed p lo hi m n (G F D : R -> R) :=
  is_speed speed /\ lo < hi /\ almost_all lo hi (fun t => norm2 p t <> 0) /\ forall t, lo <= t <= hi ->
    continuous (fun t => Rabs (G t / D t) * sqrt (F t)) t /\ 0 < D t /\ 0 < F t /\ smooth p t /\ (norm2 p t <> 0 ->
      speed p t = Rabs (G t / D t) * sqrt (F t) * ((hi - lo) * way n (share lo hi t)) ^ power m n).

Lemma anchor_distance lo hi n t : lo < hi -> lo <= t <= hi ->
  Rabs (t - anchor lo hi n) = (hi - lo) * way n (share lo hi t).
Proof. intros O I. destruct n; simpl; [rewrite Rabs_pos_eq | rewrite Rabs_left1]; unfold share; try field; lra. Qed.

Lemma form_intro {speed p g f d a b P rest c k lo hi m n F D} : speed_is speed p g f d a b -> divides g P rest c k ->
  a <= lo /\ lo < hi <= b -> c = anchor lo hi n /\ k = power m n ->
  (forall t, F t = poly f t) -> (forall t, D t = poly d t) -> has_form speed p lo hi m n (deflated P rest c k) F D.
Proof.
  intros (Law & E & H) G O [Anchor Power] EF ED. unfold has_form. rewrite <- Power.
  do 2 (split; [easy |]). split; [now apply (almost_imp E) |].
  intros t I. destruct (H t) as (U & V & Smooth & Form); [lra |]. rewrite EF, ED. split; [| do 3 (split; [easy |])].
  - apply (continuous_ext (fun t => Rabs (deflated P rest c k t / poly d t) * sqrt (poly f t)));
      [intros; now rewrite EF, ED |].
    apply continuous_times; [apply continuous_Rabs_comp | apply continuous_sqrt_comp, poly_continuous].
    apply continuous_derivable. unfold deflated. auto_derive. repeat split; [eexists; apply poly_derive .. | lra].
  - intros ->%Form. rewrite <- anchor_distance, <- Anchor, G, RPow_abs by easy. unfold Rdiv. rewrite !Rabs_mult. ring.
Qed.

Lemma form_piece {speed p lo hi m n G F D} (Q : R -> R -> Prop) : has_form speed p lo hi m n G F D ->
  (forall t y, lo <= t <= hi -> 0 <= y -> (y = 0 <-> G t = 0) -> Q t y) ->
  exists V, is_piece speed p lo hi m n V /\ forall t c, lo <= t <= hi -> 0 < c -> Q t (c * V t).
Proof.
  intros (Law & O & E & H) HQ. assert (K := degree_positive (power m n)).
  set (k := (hi - lo) * (hi - lo) ^ power m n / INR (S (power m n))).
  exists (fun t => k * (Rabs (G t / D t) * sqrt (F t))). split.
  - do 3 (split; [easy |]). intros t I. destruct (H t I) as (U & _ & _ & Smooth & Form).
    split; [exact (continuous_times _ _ t (continuous_const k t) U) | split; [easy |]].
    intros ->%Form. rewrite rate_power, Rpow_mult_distr. unfold k. field. lra.
  - intros t c I J. destruct (H t I) as (_ & U & V%sqrt_lt_R0 & _).
    assert (0 < k) by (apply Rdiv_lt_0_compat; [apply Rmult_lt_0_compat; [| apply pow_lt] |]; lra).
    rewrite Rabs_div, (Rabs_pos_eq (D t)) by lra.
    replace (c * _) with (c * k * sqrt (F t) / D t * Rabs (G t)) by (field; lra).
    assert (W : 0 < c * k * sqrt (F t) / D t) by auto using Rdiv_lt_0_compat, Rmult_lt_0_compat.
    assert (Y := Rabs_pos (G t)). apply HQ; [easy | nra |].
    split; [intros; apply Rabs_eq_0; nra | intros ->; rewrite Rabs_R0; ring].
Qed.

(* The paper's main theorem rests on this: nothing that is left of g has a zero on the piece. *)
Lemma positive_piece {speed p lo hi m n G F D e} : has_form speed p lo hi m n G F D ->
  (forall t, lo <= t <= hi -> 0 < e * G t) ->
  exists V, is_piece speed p lo hi m n V /\ forall t c, lo <= t <= hi -> 0 < c -> 0 < c * V t.
Proof.
  intros H Sign. apply (form_piece (fun _ y => 0 < y) H). intros t y I%Sign [Y | Y] E; [easy |].
  symmetry in Y. apply E in Y. rewrite Y in I. lra.
Qed.

Lemma plain_form {speed p g f d a b lo hi} : speed_is speed p g f d a b -> a <= lo /\ lo < hi <= b ->
  has_form speed p lo hi 0 0 (deflated [] g lo 0) (poly f) (poly d).
Proof. intros H O. now apply (form_intro H (divides_0 g lo)). Qed.

(* Without radicals, any knots will do, and the new speed is zero just where the old one is. *)
Lemma plain_plan {speed p g f d a b n knot} : speed_is speed p g f d a b -> is_partition n knot a b ->
  is_plan speed p (fun t y => 0 <= y /\ (y = 0 <-> poly g t = 0)) n knot (fun _ => O) a b.
Proof.
  intros H K. split; [easy |]. intros i I.
  apply (form_piece (fun t y => 0 <= y /\ (y = 0 <-> poly g t = 0)) (plain_form H (partition_piece K i I))).
  intros t y _. unfold deflated. simpl. now rewrite Rmult_1_l.
Qed.

Lemma form_square {speed p lo hi m n G F D} : has_form speed p lo hi m n G F D -> almost_all lo hi (fun t =>
  speed p t ^ 2 = (G t / D t)^2 * F t * (((hi - lo) * way n (share lo hi t)) ^ power m n)^2).
Proof.
  intros (_ & O & E & H). apply (almost_imp E); try lra. intros t I Z.
  destruct (H t) as (_ & _ & U & _ & ->); [lra | | easy].
  now rewrite 2!(Rpow_mult_distr _ _ 2), pow2_abs, pow2_sqrt by lra.
Qed.

Lemma turning_form {speed p lo hi m n G F D e} : has_form speed p lo hi m n G F D ->
  (forall t, lo <= t <= hi -> 0 < e * G t) -> e = 1 \/ e = -1 -> RInt (speed p) lo hi
  = RInt (fun t => e * G t / D t * sqrt (F t) * ((hi - lo) * way n (share lo hi t)) ^ power m n) lo hi :> R.
Proof.
  intros (_ & O & E & H) Sign Unit. apply almost_RInt, (almost_imp E); try lra. intros t I Z.
  destruct (H t) as (_ & U & _ & _ & ->); [lra | | easy]. specialize (Sign t ltac:(lra)).
  rewrite Rabs_div, (Rabs_pos_eq (D t)) by lra.
  destruct Unit as [-> | ->]; [rewrite Rabs_pos_eq | rewrite Rabs_left]; try field; lra.
Qed.

Lemma energy_form {speed p lo hi m n G F D} : has_form speed p lo hi m n G F D ->
  RInt (fun t => speed p t ^ 2) lo hi
  = RInt (fun t => (G t / D t)^2 * F t * (((hi - lo) * way n (share lo hi t)) ^ power m n)^2) lo hi :> R.
Proof. intros H. exact (almost_RInt _ _ lo hi (proj1 (proj2 H)) (form_square H)). Qed.

Lemma moment_form {speed p lo hi m n G F D} (v : R -> R) : has_form speed p lo hi m n G F D ->
  moment (speed p) lo hi m n v = (hi - lo) * RInt (fun t => (G t / D t)^2 * F t *
    (((hi - lo)^2 * way n (share lo hi t)) ^ power m n / INR (S (power m n)) * v (sigma m n (share lo hi t)))) lo hi.
Proof.
  intros H. assert (O := proj1 (proj2 H)).
  apply (f_equal (Rmult _)), almost_RInt, (almost_imp (form_square H)); try lra.
  intros t I ->. assert (K := rate_positive m n _ (map_inside (share_map O) t I)). rewrite rate_power in *.
  replace ((hi - lo)^2) with ((hi - lo) * (hi - lo)) by ring. rewrite !(Rpow_mult_distr _ _ (power m n)).
  generalize (G t / D t). intros y. field. split; intros Z; rewrite Z in K; lra.
Qed.

Lemma straight_turning {speed p f d a b} : speed_is speed p [] f d a b -> a < b -> RInt (speed p) a b = 0 :> R.
Proof.
  intros (_ & E & H) O. rewrite (almost_RInt _ (fun _ => 0) a b O), RInt_const; [apply Rmult_0_r |].
  apply (almost_imp E); try lra. intros t I Z. destruct (H t) as (_ & _ & _ & ->); [lra | | easy].
  simpl. unfold Rdiv. rewrite Rmult_0_l, Rabs_R0. ring.
Qed.

Lemma total_turning {speed p g f d a b n knot} : speed_is speed p g f d a b -> is_partition n knot a b ->
  RInt (speed p) a b = total (fun i => RInt (speed p) (knot i) (knot (S i))) n :> R.
Proof. intros H K. exact (plan_turning (plain_plan H K)). Qed.

Lemma total_energy {speed p g f d a b n knot} : speed_is speed p g f d a b -> is_partition n knot a b ->
  RInt (fun t => speed p t ^ 2) a b = total (fun i => RInt (fun t => speed p t ^ 2) (knot i) (knot (S i))) n :> R.
Proof.
  intros H K. assert (F := fun i I => plain_form H (partition_piece K i I)). destruct K as (<- & <- & _).
  apply is_RInt_unique, integral_joined. intros i I. destruct (F i I) as (_ & O & E & U).
  apply (RInt_correct (fun t => speed p t ^ 2)). eexists.
  refine (almost_integral _ _ _ _ _ O _ (integral_exists _ _ _ O (fun t J => continuous_square _ t (proj1 (U t J))))).
  apply (almost_imp E); try lra. intros t J Z. destruct (U t) as (_ & _ & _ & _ & ->); [lra | simpl; ring | easy].
Qed.

(* The curve as it is given, with its domain scaled to [0, 1]. *)
Lemma affine_energy {speed p g f d a b} r : speed_is speed p g f d a b -> a < b ->
  (forall x, 0 <= x <= 1 -> r x = lerp a b x) ->
  has_energy speed (after p r) (RInt (speed p) a b) ((b - a) * RInt (fun t => speed p t ^ 2) a b).
Proof.
  intros H O F. assert (P := plain_plan H (ends_partition O)). generalize (any_energy P (affine_follows F)).
  apply eq_ind with (P := fun eta => _ -> has_energy _ _ _ eta) (1 := fun E => E).
  destruct (proj2 P 0%nat Nat.lt_0_1) as (V & Piece & _). unfold total, cost, moment_of. simpl in Piece.
  cbn [sum seq fold_right ends]. transitivity (moment (speed p) a b 0 0 (fun _ => 1)).
  - rewrite (moment_linear (fun _ => 1) 1 1 1 Piece); [field | intros; unfold near, mixed, far; ring].
  - apply (f_equal (Rmult _)), (almost_RInt _ _ a b O), almost_always. intros t _. simpl. field.
Qed.

Module Proof1. Import Curve1.

Definition P0 : list R := [0; 1].
Definition P2 : list R := [-1; 1].
Definition w : list R := [1].
Definition h : list R := [0; 72; 0; 0; 0; -1944].
Definition Q0 : list R := [6].
Definition Q1 : list R := [72; 0; 0; 0; -1944].
Definition Q2 : list R := [0; -72].
Ltac expand := cbv [knot order nth T multiplicity N share sigma way power near mixed far INR
  deflated quot poly poly' poly'' X X' X_minors sum fold_right g f d P0 P1 P2 w h Q0 Q1 Q2].
Ltac identity := expand; field.
Ltac bound := interval with (i_prec 64).
Ltac everywhere t := expand;
  (interval with (i_prec 64, i_bisect t, i_taylor t, i_degree 8, i_depth 64) ||
   interval with (i_prec 64, i_bisect t, i_autodiff t, i_depth 64)).

Lemma over_w : Forall2 (over w) p [[0; 1]; [0; 0; 0; 1]].
Proof. 
  constructor; [intros t W; apply cancel_all; [exact W | identity ..] |].
  constructor; [intros t W; apply cancel_all; [exact W | identity ..] |].
  constructor. Qed.
Lemma w_positive t : 0 <= t <= 1 -> 0 < poly w t.
Proof. intros H. everywhere t. Qed.
Lemma d_positive t : 0 <= t <= 1 -> 0 < poly d t.
Proof. intros H. everywhere t. Qed.
Lemma f_positive t : 0 <= t <= 1 -> 0 < poly f t.
Proof. intros H. everywhere t. Qed.
Lemma the_speed t : 0 <= t <= 1 -> smooth p t /\
    (norm2 p t <> 0 -> speed p t = Rabs (poly g t / poly d t) * sqrt (poly f t)).
Proof. intros H. assert (W := Rgt_not_eq _ _ (w_positive t H)).
  split; [exact (smooth_over _ _ _ t over_w W) |].
  apply (angular_speed _ _ _ _ _ _ t  over_w W (d_positive t H)). cbv zeta. identity. Qed.
Lemma speed_form : speed_is speed p g f d 0 1.
Proof. split; [exact (angular_law ) | split].
  - apply (few_stops [0; 1] [1] 0 over_w w_positive);
    [cbv [In]; tauto | intros; identity | expand; interval with (i_prec 66)].
  - intros t H. exact (conj (d_positive t H) (conj (f_positive t H) (the_speed t H))). Qed.
Lemma g_0 : divides g P0 Q0 0 1.
Proof. apply divides_intro; [identity | intros; identity]. Qed.
Lemma t1_root : 0.43869133765083082026 <= t1 <= 0.43869133765083082029 /\ poly P1 t1 = 0.
Proof. apply root_exists; [lra | expand; interval with (i_prec 208)]. Qed.
Lemma g_1 : divides g [] g t1 0.
Proof. apply divides_0. Qed.
Lemma g_2 : divides g [] g 1 0.
Proof. apply divides_0. Qed.
Lemma rising : is_partition N knot 0 1.
Proof. do 2 (split; [reflexivity |]).
  apply next_piece. { pose proof (proj1 t1_root). expand. lra. }
  apply next_piece. { pose proof (proj1 t1_root). expand. lra. }
  apply no_pieces. Qed.
Lemma the_orders : Forall2 (has_order g) T multiplicity.
Proof. 
  constructor. { apply (order_intro _ _ _ _ _ g_0). expand. bound. }
  constructor. { pose proof (proj1 t1_root). apply (order_intro _ _ _ _ _ g_1). expand. bound. }
  constructor. { apply (order_intro _ _ _ _ _ g_2). expand. bound. }
  constructor. Qed.
Lemma h_0 : divides h P0 Q1 0 1.
Proof. apply divides_intro; [identity | intros; identity]. Qed.
Lemma only_0 t : 0 <= t <= (1/5) -> poly h t = 0 -> t = 0.
Proof. intros H. apply (only_root _ _ _ _ _ t h_0). everywhere t. Qed.
Lemma h_1 : divides h P1 Q2 t1 1.
Proof. apply divides_intro; [exact (proj2 t1_root) | intros; identity]. Qed.
Lemma only_1 t : (1/5) <= t <= (7/10) -> poly h t = 0 -> t = t1.
Proof. intros H. pose proof (proj1 t1_root). apply (only_root _ _ _ _ _ t h_1). everywhere t. Qed.
Lemma h_2 : divides h [] h 1 0.
Proof. apply divides_0. Qed.
Lemma only_2 t : (7/10) <= t <= 1 -> poly h t = 0 -> t = 1.
Proof. intros H. apply (only_root _ _ _ _ _ t h_2). everywhere t. Qed.
Lemma the_knots t : 0 < t < 1 ->
  Derive (fun t => (poly g t / poly d t)^2 * poly f t) t = 0 <-> In t T.
Proof. 
  intros H. rewrite (square_slope g f d h t); [| apply d_positive; lra | identity].
  cbv [In T]. split; intros Z.
  -
    destruct (Rle_dec t (1/5)); [rewrite (only_0 t) by lra; tauto |].
    destruct (Rle_dec t (7/10)); [rewrite (only_1 t) by lra; tauto |].
    destruct (Rle_dec t 1); [rewrite (only_2 t) by lra; tauto |].
    lra.
  -
    destruct Z as [<- | Z]; [lra |].
    destruct Z as [<- | Z]; [exact (is_root _ _ _ _ _ h_1) |].
    destruct Z as [<- | Z]; [lra |].
    destruct Z. Qed.
Definition turning : R := RInt (speed p) (knot 0) (knot N).
Definition energy : R := RInt (fun t => speed p t ^ 2) (knot 0) (knot N).
Definition moments := moment_of (speed p) knot order.
Lemma domain : knot 0 < knot N.
Proof. expand. lra. Qed.
Lemma original_energy : has_energy speed (after p affine) turning ((knot N - knot 0) * energy).
Proof. exact (affine_energy affine speed_form domain (fun _ _ => eq_refl)). Qed.
Lemma form_knot_0 : has_form speed p (knot 0) (knot 1) (order 0) (order 1) (deflated P0 Q0 0 1)
  (fun t => poly [1] (t - 0)) (fun t => poly [1; 0; 0; 0; 9] (t - 0)).
Proof. pose proof (proj1 t1_root). apply (form_intro speed_form g_0); [expand; lra | split; reflexivity | intros; identity ..]. Qed.
Lemma sign_0 t : knot 0 <= t <= knot 1 -> 0 < 1 * deflated P0 Q0 0 1 t.
Proof. pose proof (proj1 t1_root). intros J.
  assert (K : 0 <= t <= 0.43869133765083082029) by (revert J; expand; lra). clear J. everywhere t. Qed.
Lemma turning_0_in : 0.5235985259 <= RInt (speed p) (knot 0) (knot 1) <= 0.5235990253.
Proof. pose proof (proj1 t1_root). rewrite (turning_form form_knot_0 sign_0) by lra.
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma form_knot_1 : has_form speed p (knot 1) (knot 2) (order 1) (order 2) (deflated [] g t1 0)
  (fun t => poly [1] (t - 0)) (fun t => poly [1; 0; 0; 0; 9] (t - 0)).
Proof. pose proof (proj1 t1_root). apply (form_intro speed_form g_1); [expand; lra | split; reflexivity | intros; identity ..]. Qed.
Lemma sign_1 t : knot 1 <= t <= knot 2 -> 0 < 1 * deflated [] g t1 0 t.
Proof. pose proof (proj1 t1_root). intros J.
  assert (K : 0.43869133765083082026 <= t <= 1) by (revert J; expand; lra). clear J. everywhere t. Qed.
Lemma turning_1_in : 0.7254466509 <= RInt (speed p) (knot 1) (knot 2) <= 0.7254473427.
Proof. pose proof (proj1 t1_root). rewrite (turning_form form_knot_1 sign_1) by lra.
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma energy_0_in : 0.7931589797 <= RInt (fun t => speed p t ^ 2) (knot 0) (knot 1) <= 0.7931597361.
Proof. pose proof (proj1 t1_root). rewrite (energy_form form_knot_0).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma moments_0_near_in : 0.1045997382 <= moments 0 near <= 0.1045998380.
Proof. pose proof (proj1 t1_root). unfold moments, moment_of. rewrite (moment_form _ form_knot_0).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma moments_0_mixed_in : 0.09310027349 <= moments 0 mixed <= 0.09310036228.
Proof. pose proof (proj1 t1_root). unfold moments, moment_of. rewrite (moment_form _ form_knot_0).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma moments_0_far_in : 0.07844980365 <= moments 0 far <= 0.07844987847.
Proof. pose proof (proj1 t1_root). unfold moments, moment_of. rewrite (moment_form _ form_knot_0).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma energy_1_in : 1.051612657 <= RInt (fun t => speed p t ^ 2) (knot 1) (knot 2) <= 1.051613660.
Proof. pose proof (proj1 t1_root). rewrite (energy_form form_knot_1).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma moments_1_near_in : 0.3075938169 <= moments 1 near <= 0.3075941102.
Proof. pose proof (proj1 t1_root). unfold moments, moment_of. rewrite (moment_form _ form_knot_1).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma moments_1_mixed_in : 0.1880382996 <= moments 1 mixed <= 0.1880384789.
Proof. pose proof (proj1 t1_root). unfold moments, moment_of. rewrite (moment_form _ form_knot_1).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma moments_1_far_in : 0.09464717716 <= moments 1 far <= 0.09464726742.
Proof. pose proof (proj1 t1_root). unfold moments, moment_of. rewrite (moment_form _ form_knot_1).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Definition is_value (t y : R) := 0 < y.
Lemma plan : is_plan speed p is_value N knot order (knot 0) (knot N).
Proof. split; [exact rising |].
  apply next_piece. { exact (positive_piece form_knot_1 sign_1). }
  apply next_piece. { exact (positive_piece form_knot_0 sign_0). }
  apply no_pieces. Qed.
Lemma moments_positive : for_pieces N (fun i => 0 < moments i near /\ 0 < moments i mixed /\ 0 < moments i far).
Proof. 
  apply next_piece. { pose proof moments_1_near_in. pose proof moments_1_mixed_in. pose proof moments_1_far_in. lra. }
  apply next_piece. { pose proof moments_0_near_in. pose proof moments_0_mixed_in. pose proof moments_0_far_in. lra. }
  apply no_pieces. Qed.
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
Lemma phi_follows : follows_all phi N s (fun _ => 1 / 2) knot order.
Proof. exact (radicals_follow knot order s_rises). Qed.
Lemma r_follows : follows_all r N z alpha knot order.
Proof. exact (composed_follows knot order s_rises admissible). Qed.
Lemma turning_in : 1.249044581 <= turning <= 1.249046964.
Proof. rewrite (total_turning speed_form rising : turning = _). cbv [roots total N sum seq fold_right]. pose proof turning_0_in. pose proof turning_1_in. bound. Qed.
Lemma energy_in : 1.844770757 <= energy <= 1.844774275.
Proof. rewrite (total_energy speed_form rising : energy = _). cbv [roots total N sum seq fold_right]. pose proof energy_0_in. pose proof energy_1_in. bound. Qed.
Lemma mu_in : 1.249044581 <= mu <= 1.249046964.
Proof. unfold mu. rewrite (proj1 (proj2 original_energy)). exact turning_in. Qed.
Lemma u_original_in : 0.8456916138 <= u_original <= 0.8456988725.
Proof. unfold u_original. rewrite (proj2 (proj2 original_energy)). unfold ratio.
  pose proof turning_in. destruct (Req_EM_T turning 0); [exfalso; lra | pose proof energy_in; expand; bound]. Qed.
Lemma L_0_in : 0.2761496837 <= L 0 <= 0.2761502104.
Proof. destruct (entries 0 ltac:(unfold N; lia)) as (-> & _ & _ & _ & _ & _). pose proof moments_0_near_in. pose proof moments_0_mixed_in. pose proof moments_0_far_in. bound. Qed.
Lemma L_1_in : 0.5902790122 <= L 1 <= 0.5902801381.
Proof. destruct (entries 1 ltac:(unfold N; lia)) as (-> & _ & _ & _ & _ & _). pose proof moments_1_near_in. pose proof moments_1_mixed_in. pose proof moments_1_far_in. bound. Qed.
Ltac recall_L := pose proof L_0_in; pose proof L_1_in.
Lemma roots_L_N_in : 1.293795019 <= roots L N <= 1.293797487.
Proof. cbv [roots total N sum seq fold_right]. recall_L. bound. Qed.
Lemma M_0_in : 0.2742722037 <= M 0 <= 0.2742727269.
Proof. destruct (entries 0 ltac:(unfold N; lia)) as (_ & _ & _ & _ & -> & _). pose proof moments_0_near_in. pose proof moments_0_mixed_in. pose proof moments_0_far_in. bound. Qed.
Lemma M_1_in : 0.5292880229 <= M 1 <= 0.5292890325.
Proof. destruct (entries 1 ltac:(unfold N; lia)) as (_ & _ & _ & _ & -> & _). pose proof moments_1_near_in. pose proof moments_1_mixed_in. pose proof moments_1_far_in. bound. Qed.
Ltac recall_M := pose proof M_0_in; pose proof M_1_in.
Lemma roots_M_N_in : 1.251231278 <= roots M N <= 1.251233664.
Proof. cbv [roots total N sum seq fold_right]. recall_M. bound. Qed.
Lemma u_radical_in : 0.9320153514 <= u_radical <= 0.9320233510.
Proof. unfold u_radical. rewrite (proj2 (proj2 radical_energy)). unfold ratio.
  pose proof turning_in. destruct (Req_EM_T turning 0); [exfalso; lra | pose proof roots_L_N_in; bound]. Qed.
Lemma u_final_in : 0.9965035058 <= u_final <= 0.9965120589.
Proof. unfold u_final. rewrite (proj2 (proj2 final_energy)). unfold ratio.
  pose proof turning_in. destruct (Req_EM_T turning 0); [exfalso; lra | pose proof roots_M_N_in; bound]. Qed.
Lemma knot_1_in : 0.4386911285 <= knot 1 <= 0.4386915468.
Proof. pose proof (proj1 t1_root). unfold z, s, alpha. expand. bound. Qed.
Lemma s_1_in : 0.4061682501 <= s 1 <= 0.4061694121.
Proof. cbv [s roots total N sum seq fold_right]. recall_L. bound. Qed.
Lemma A_0_in : 0.2575272416 <= A 0 <= 0.2575284696.
Proof. destruct (entries 0 ltac:(unfold N; lia)) as (_ & -> & _ & _ & _ & _). pose proof moments_0_near_in. pose proof moments_0_mixed_in. pose proof moments_0_far_in. pose proof L_0_in. pose proof roots_L_N_in. bound. Qed.
Lemma B_0_in : 0.2292152642 <= B 0 <= 0.2292163571.
Proof. destruct (entries 0 ltac:(unfold N; lia)) as (_ & _ & -> & _ & _ & _). pose proof moments_0_near_in. pose proof moments_0_mixed_in. pose proof moments_0_far_in. pose proof L_0_in. pose proof roots_L_N_in. bound. Qed.
Lemma C_0_in : 0.1931454312 <= C 0 <= 0.1931463522.
Proof. destruct (entries 0 ltac:(unfold N; lia)) as (_ & _ & _ & -> & _ & _). pose proof moments_0_near_in. pose proof moments_0_mixed_in. pose proof moments_0_far_in. pose proof L_0_in. pose proof roots_L_N_in. bound. Qed.
Lemma A_1_in : 0.5179809453 <= A 1 <= 0.5179834152.
Proof. destruct (entries 1 ltac:(unfold N; lia)) as (_ & -> & _ & _ & _ & _). pose proof moments_1_near_in. pose proof moments_1_mixed_in. pose proof moments_1_far_in. pose proof L_1_in. pose proof roots_L_N_in. bound. Qed.
Lemma B_1_in : 0.3166521914 <= B 1 <= 0.3166537013.
Proof. destruct (entries 1 ltac:(unfold N; lia)) as (_ & _ & -> & _ & _ & _). pose proof moments_1_near_in. pose proof moments_1_mixed_in. pose proof moments_1_far_in. pose proof L_1_in. pose proof roots_L_N_in. bound. Qed.
Lemma C_1_in : 0.1593836794 <= C 1 <= 0.1593844394.
Proof. destruct (entries 1 ltac:(unfold N; lia)) as (_ & _ & _ & -> & _ & _). pose proof moments_1_near_in. pose proof moments_1_mixed_in. pose proof moments_1_far_in. pose proof L_1_in. pose proof roots_L_N_in. bound. Qed.
Lemma alpha_0_in : 0.5358978738 <= alpha 0 <= 0.5358988959.
Proof. destruct (entries 0 ltac:(unfold N; lia)) as (_ & _ & _ & _ & _ & ->). pose proof moments_0_near_in. pose proof moments_0_mixed_in. pose proof moments_0_far_in. bound. Qed.
Lemma alpha_1_in : 0.6432066671 <= alpha 1 <= 0.6432078939.
Proof. destruct (entries 1 ltac:(unfold N; lia)) as (_ & _ & _ & _ & _ & ->). pose proof moments_1_near_in. pose proof moments_1_mixed_in. pose proof moments_1_far_in. bound. Qed.
Lemma z_1_in : 0.4185549452 <= z 1 <= 0.4185561427.
Proof. cbv [z roots total N sum seq fold_right]. recall_M. bound. Qed.

Theorem all_claims : claims.
Proof.
  unfold claims.
  split; [exact the_speed |].
  split; [exact t1_root |].
  split; [exact rising |].
  split; [exact the_knots |].
  split; [exact the_orders |].
  split; [exact s_rises |].
  split; [exact admissible |].
  split; [exact (any_bijection plan phi_follows) |].
  split; [exact (any_bijection plan r_follows) |].
  split; [exact (any_speed plan phi_follows) |].
  split; [exact (any_speed plan r_follows) |].
  split; [exact (proj1 original_energy) |].
  split; [exact (proj1 radical_energy) |].
  split; [exact (proj1 final_energy) |].
  split; [pose proof mu_in; bound |].
  split; [pose proof u_original_in; bound |].
  split; [pose proof knot_1_in; bound |].
  split; [pose proof L_0_in; bound |].
  split; [pose proof L_1_in; bound |].
  split; [pose proof s_1_in; bound |].
  split; [pose proof u_radical_in; bound |].
  split; [pose proof A_0_in; bound |].
  split; [pose proof B_0_in; bound |].
  split; [pose proof C_0_in; bound |].
  split; [pose proof A_1_in; bound |].
  split; [pose proof B_1_in; bound |].
  split; [pose proof C_1_in; bound |].
  split; [pose proof M_0_in; bound |].
  split; [pose proof M_1_in; bound |].
  split; [pose proof alpha_0_in; bound |].
  split; [pose proof alpha_1_in; bound |].
  split; [pose proof z_1_in; bound |].
  split; [pose proof u_final_in; bound |].
  split; [exact no_better_phi |].
  exact no_better_r.
Qed.

End Proof1.

Module Proof2. Import Curve2.

Definition P0 : list R := [0; 1].
Definition P2 : list R := [-1; 1].
Definition w : list R := [1; 10].
Definition h : list R := [0; 72; 4320; 110400; 1560000; 13198056; 67100640; 189782400; 211704000; -226560000; -1171200000; -3840000000; -7360000000; -6400000000].
Definition Q0 : list R := [6; 120; 800; 2000].
Definition Q1 : list R := [72; 4320; 110400; 1560000; 13198056; 67100640; 189782400; 211704000; -226560000; -1171200000; -3840000000; -7360000000; -6400000000].
Definition Q2 : list R := [0; -24; -480; -3200; -8000].
Ltac expand := cbv [knot order nth T multiplicity N share sigma way power near mixed far INR
  deflated quot poly poly' poly'' X X' X_minors sum fold_right g f d P0 P1 P2 w h Q0 Q1 Q2].
Ltac identity := expand; field.
Ltac bound := interval with (i_prec 64).
Ltac everywhere t := expand;
  (interval with (i_prec 64, i_bisect t, i_taylor t, i_degree 8, i_depth 64) ||
   interval with (i_prec 64, i_bisect t, i_autodiff t, i_depth 64)).

Lemma over_w : Forall2 (over w) p [[0; 1; 10]; [0; 0; 0; 1]].
Proof. 
  constructor; [intros t W; apply cancel_all; [exact W | identity ..] |].
  constructor; [intros t W; apply (cancel (poly [1] t)); [exact W | identity ..] |].
  constructor. Qed.
Lemma w_positive t : 0 <= t <= 1 -> 0 < poly w t.
Proof. intros H. everywhere t. Qed.
Lemma d_positive t : 0 <= t <= 1 -> 0 < poly d t.
Proof. intros H. everywhere t. Qed.
Lemma f_positive t : 0 <= t <= 1 -> 0 < poly f t.
Proof. intros H. everywhere t. Qed.
Lemma the_speed t : 0 <= t <= 1 -> smooth p t /\
    (norm2 p t <> 0 -> speed p t = Rabs (poly g t / poly d t) * sqrt (poly f t)).
Proof. intros H. assert (W := Rgt_not_eq _ _ (w_positive t H)).
  split; [exact (smooth_over _ _ _ t over_w W) |].
  apply (angular_speed _ _ _ _ _ _ t  over_w W (d_positive t H)). cbv zeta. identity. Qed.
Lemma speed_form : speed_is speed p g f d 0 1.
Proof. split; [exact (angular_law ) | split].
  - apply (few_stops [0; 1; 10] [1; 20; 100] 0 over_w w_positive);
    [cbv [In]; tauto | intros; identity | expand; interval with (i_prec 78)].
  - intros t H. exact (conj (d_positive t H) (conj (f_positive t H) (the_speed t H))). Qed.
Lemma g_0 : divides g P0 Q0 0 1.
Proof. apply divides_intro; [identity | intros; identity]. Qed.
Lemma t1_root : 0.45396095935537181485 <= t1 <= 0.45396095935537181488 /\ poly P1 t1 = 0.
Proof. apply root_exists; [lra | expand; interval with (i_prec 208)]. Qed.
Lemma g_1 : divides g [] g t1 0.
Proof. apply divides_0. Qed.
Lemma g_2 : divides g [] g 1 0.
Proof. apply divides_0. Qed.
Lemma rising : is_partition N knot 0 1.
Proof. do 2 (split; [reflexivity |]).
  apply next_piece. { pose proof (proj1 t1_root). expand. lra. }
  apply next_piece. { pose proof (proj1 t1_root). expand. lra. }
  apply no_pieces. Qed.
Lemma the_orders : Forall2 (has_order g) T multiplicity.
Proof. 
  constructor. { apply (order_intro _ _ _ _ _ g_0). expand. bound. }
  constructor. { pose proof (proj1 t1_root). apply (order_intro _ _ _ _ _ g_1). expand. bound. }
  constructor. { apply (order_intro _ _ _ _ _ g_2). expand. bound. }
  constructor. Qed.
Lemma h_0 : divides h P0 Q1 0 1.
Proof. apply divides_intro; [identity | intros; identity]. Qed.
Lemma only_0 t : 0 <= t <= (1/5) -> poly h t = 0 -> t = 0.
Proof. intros H. apply (only_root _ _ _ _ _ t h_0). everywhere t. Qed.
Lemma h_1 : divides h P1 Q2 t1 1.
Proof. apply divides_intro; [exact (proj2 t1_root) | intros; identity]. Qed.
Lemma only_1 t : (1/5) <= t <= (7/10) -> poly h t = 0 -> t = t1.
Proof. intros H. pose proof (proj1 t1_root). apply (only_root _ _ _ _ _ t h_1). everywhere t. Qed.
Lemma h_2 : divides h [] h 1 0.
Proof. apply divides_0. Qed.
Lemma only_2 t : (7/10) <= t <= 1 -> poly h t = 0 -> t = 1.
Proof. intros H. apply (only_root _ _ _ _ _ t h_2). everywhere t. Qed.
Lemma the_knots t : 0 < t < 1 ->
  Derive (fun t => (poly g t / poly d t)^2 * poly f t) t = 0 <-> In t T.
Proof. 
  intros H. rewrite (square_slope g f d h t); [| apply d_positive; lra | identity].
  cbv [In T]. split; intros Z.
  -
    destruct (Rle_dec t (1/5)); [rewrite (only_0 t) by lra; tauto |].
    destruct (Rle_dec t (7/10)); [rewrite (only_1 t) by lra; tauto |].
    destruct (Rle_dec t 1); [rewrite (only_2 t) by lra; tauto |].
    lra.
  -
    destruct Z as [<- | Z]; [lra |].
    destruct Z as [<- | Z]; [exact (is_root _ _ _ _ _ h_1) |].
    destruct Z as [<- | Z]; [lra |].
    destruct Z. Qed.
Definition turning : R := RInt (speed p) (knot 0) (knot N).
Definition energy : R := RInt (fun t => speed p t ^ 2) (knot 0) (knot N).
Definition moments := moment_of (speed p) knot order.
Lemma domain : knot 0 < knot N.
Proof. expand. lra. Qed.
Lemma original_energy : has_energy speed (after p affine) turning ((knot N - knot 0) * energy).
Proof. exact (affine_energy affine speed_form domain (fun _ _ => eq_refl)). Qed.
Lemma form_knot_0 : has_form speed p (knot 0) (knot 1) (order 0) (order 1) (deflated P0 Q0 0 1)
  (fun t => poly [1] (t - 0)) (fun t => poly [1; 40; 600; 4000; 10009; 120; 400] (t - 0)).
Proof. pose proof (proj1 t1_root). apply (form_intro speed_form g_0); [expand; lra | split; reflexivity | intros; identity ..]. Qed.
Lemma sign_0 t : knot 0 <= t <= knot 1 -> 0 < 1 * deflated P0 Q0 0 1 t.
Proof. pose proof (proj1 t1_root). intros J.
  assert (K : 0 <= t <= 0.45396095935537181488) by (revert J; expand; lra). clear J. everywhere t. Qed.
Lemma turning_0_in : 0.08094075910 <= RInt (speed p) (knot 0) (knot 1) <= 0.08094091349.
Proof. pose proof (proj1 t1_root). rewrite (turning_form form_knot_0 sign_0) by lra.
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma form_knot_1 : has_form speed p (knot 1) (knot 2) (order 1) (order 2) (deflated [] g t1 0)
  (fun t => poly [1] (t - 0)) (fun t => poly [1; 40; 600; 4000; 10009; 120; 400] (t - 0)).
Proof. pose proof (proj1 t1_root). apply (form_intro speed_form g_1); [expand; lra | split; reflexivity | intros; identity ..]. Qed.
Lemma sign_1 t : knot 1 <= t <= knot 2 -> 0 < 1 * deflated [] g t1 0 t.
Proof. pose proof (proj1 t1_root). intros J.
  assert (K : 0.45396095935537181485 <= t <= 1) by (revert J; expand; lra). clear J. everywhere t. Qed.
Lemma turning_1_in : 0.1069007722 <= RInt (speed p) (knot 1) (knot 2) <= 0.1069009761.
Proof. pose proof (proj1 t1_root). rewrite (turning_form form_knot_1 sign_1) by lra.
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma energy_0_in : 0.01501891316 <= RInt (fun t => speed p t ^ 2) (knot 0) (knot 1) <= 0.01501894181.
Proof. pose proof (proj1 t1_root). rewrite (energy_form form_knot_0).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma moments_0_near_in : 0.006333069920 <= moments 0 near <= 0.006333081999.
Proof. pose proof (proj1 t1_root). unfold moments, moment_of. rewrite (moment_form _ form_knot_0).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma moments_0_mixed_in : 0.001857175064 <= moments 0 mixed <= 0.001857178607.
Proof. pose proof (proj1 t1_root). unfold moments, moment_of. rewrite (moment_form _ form_knot_0).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma moments_0_far_in : 0.0009955847708 <= moments 0 far <= 0.0009955866697.
Proof. pose proof (proj1 t1_root). unfold moments, moment_of. rewrite (moment_form _ form_knot_0).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma energy_1_in : 0.02092959666 <= RInt (fun t => speed p t ^ 2) (knot 1) (knot 2) <= 0.02092963658.
Proof. pose proof (proj1 t1_root). rewrite (energy_form form_knot_1).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma moments_1_near_in : 0.003853991229 <= moments 1 near <= 0.003853998580.
Proof. pose proof (proj1 t1_root). unfold moments, moment_of. rewrite (moment_form _ form_knot_1).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma moments_1_mixed_in : 0.003813684580 <= moments 1 mixed <= 0.003813691854.
Proof. pose proof (proj1 t1_root). unfold moments, moment_of. rewrite (moment_form _ form_knot_1).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Lemma moments_1_far_in : 0.003760701072 <= moments 1 far <= 0.003760708245.
Proof. pose proof (proj1 t1_root). unfold moments, moment_of. rewrite (moment_form _ form_knot_1).
  expand. cbv [pow]. integral with (i_degree 7, i_fuel 5000, i_delay). Qed.
Definition is_value (t y : R) := 0 < y.
Lemma plan : is_plan speed p is_value N knot order (knot 0) (knot N).
Proof. split; [exact rising |].
  apply next_piece. { exact (positive_piece form_knot_1 sign_1). }
  apply next_piece. { exact (positive_piece form_knot_0 sign_0). }
  apply no_pieces. Qed.
Lemma moments_positive : for_pieces N (fun i => 0 < moments i near /\ 0 < moments i mixed /\ 0 < moments i far).
Proof. 
  apply next_piece. { pose proof moments_1_near_in. pose proof moments_1_mixed_in. pose proof moments_1_far_in. lra. }
  apply next_piece. { pose proof moments_0_near_in. pose proof moments_0_mixed_in. pose proof moments_0_far_in. lra. }
  apply no_pieces. Qed.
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
Lemma phi_follows : follows_all phi N s (fun _ => 1 / 2) knot order.
Proof. exact (radicals_follow knot order s_rises). Qed.
Lemma r_follows : follows_all r N z alpha knot order.
Proof. exact (composed_follows knot order s_rises admissible). Qed.
Lemma turning_in : 0.1878413521 <= turning <= 0.1878420687.
Proof. rewrite (total_turning speed_form rising : turning = _). cbv [roots total N sum seq fold_right]. pose proof turning_0_in. pose proof turning_1_in. bound. Qed.
Lemma energy_in : 0.03594847554 <= energy <= 0.03594861267.
Proof. rewrite (total_energy speed_form rising : energy = _). cbv [roots total N sum seq fold_right]. pose proof energy_0_in. pose proof energy_1_in. bound. Qed.
Lemma mu_in : 0.1878413521 <= mu <= 0.1878420687.
Proof. unfold mu. rewrite (proj1 (proj2 original_energy)). exact turning_in. Qed.
Lemma u_original_in : 0.9815197304 <= u_original <= 0.9815365795.
Proof. unfold u_original. rewrite (proj2 (proj2 original_energy)). unfold ratio.
  pose proof turning_in. destruct (Req_EM_T turning 0); [exfalso; lra | pose proof energy_in; expand; bound]. Qed.
Lemma L_0_in : 0.009185820994 <= L 0 <= 0.009185856036.
Proof. destruct (entries 0 ltac:(unfold N; lia)) as (-> & _ & _ & _ & _ & _). pose proof moments_0_near_in. pose proof moments_0_mixed_in. pose proof moments_0_far_in. bound. Qed.
Lemma L_1_in : 0.01142836598 <= L 1 <= 0.01142840958.
Proof. destruct (entries 1 ltac:(unfold N; lia)) as (-> & _ & _ & _ & _ & _). pose proof moments_1_near_in. pose proof moments_1_mixed_in. pose proof moments_1_far_in. bound. Qed.
Ltac recall_L := pose proof L_0_in; pose proof L_1_in.
Lemma roots_L_N_in : 0.2027460313 <= roots L N <= 0.2027468047.
Proof. cbv [roots total N sum seq fold_right]. recall_L. bound. Qed.
Lemma M_0_in : 0.006879163312 <= M 0 <= 0.006879189554.
Proof. destruct (entries 0 ltac:(unfold N; lia)) as (_ & _ & _ & _ & -> & _). pose proof moments_0_near_in. pose proof moments_0_mixed_in. pose proof moments_0_far_in. bound. Qed.
Lemma M_1_in : 0.01142779450 <= M 1 <= 0.01142783809.
Proof. destruct (entries 1 ltac:(unfold N; lia)) as (_ & _ & _ & _ & -> & _). pose proof moments_1_near_in. pose proof moments_1_mixed_in. pose proof moments_1_far_in. bound. Qed.
Ltac recall_M := pose proof M_0_in; pose proof M_1_in.
Lemma roots_M_N_in : 0.1898414036 <= roots M N <= 0.1898421278.
Proof. cbv [roots total N sum seq fold_right]. recall_M. bound. Qed.
Lemma u_radical_in : 0.8583688728 <= u_radical <= 0.8583836078.
Proof. unfold u_radical. rewrite (proj2 (proj2 radical_energy)). unfold ratio.
  pose proof turning_in. destruct (Req_EM_T turning 0); [exfalso; lra | pose proof roots_L_N_in; bound]. Qed.
Lemma u_final_in : 0.9790318299 <= u_final <= 0.9790486363.
Proof. unfold u_final. rewrite (proj2 (proj2 final_energy)). unfold ratio.
  pose proof turning_in. destruct (Req_EM_T turning 0); [exfalso; lra | pose proof roots_M_N_in; bound]. Qed.
Lemma z_1_in : 0.4368931315 <= z 1 <= 0.4368956314.
Proof. cbv [z roots total N sum seq fold_right]. recall_M. bound. Qed.
Lemma alpha_0_in : 0.7160797864 <= alpha 0 <= 0.7160825180.
Proof. destruct (entries 0 ltac:(unfold N; lia)) as (_ & _ & _ & _ & _ & ->). pose proof moments_0_near_in. pose proof moments_0_mixed_in. pose proof moments_0_far_in. bound. Qed.
Lemma alpha_1_in : 0.5030619895 <= alpha 1 <= 0.5030639086.
Proof. destruct (entries 1 ltac:(unfold N; lia)) as (_ & _ & _ & _ & _ & ->). pose proof moments_1_near_in. pose proof moments_1_mixed_in. pose proof moments_1_far_in. bound. Qed.

Theorem all_claims : claims.
Proof.
  unfold claims.
  split; [exact the_speed |].
  split; [exact t1_root |].
  split; [exact rising |].
  split; [exact the_knots |].
  split; [exact the_orders |].
  split; [exact s_rises |].
  split; [exact admissible |].
  split; [exact (any_bijection plan phi_follows) |].
  split; [exact (any_bijection plan r_follows) |].
  split; [exact (any_speed plan phi_follows) |].
  split; [exact (any_speed plan r_follows) |].
  split; [exact (proj1 original_energy) |].
  split; [exact (proj1 radical_energy) |].
  split; [exact (proj1 final_energy) |].
  split; [pose proof mu_in; bound |].
  split; [pose proof u_original_in; bound |].
  split; [pose proof u_radical_in; bound |].
  split; [pose proof u_final_in; bound |].
  split; [pose proof z_1_in; bound |].
  split; [pose proof alpha_0_in; bound |].
  split; [pose proof alpha_1_in; bound |].
  split; [exact no_better_phi |].
  split; [exact no_better_r |].
  pose proof u_final_in; pose proof u_original_in; lra.
Qed.

End Proof2.

Theorem all_claims : Curve1.claims /\ Curve2.claims.
Proof. exact (conj Proof1.all_claims Proof2.all_claims). Qed.

Goal True. Proof. idtac "All claims are proved. They rest on these axioms of the libraries.". exact I. Qed.
Print Assumptions all_claims.
