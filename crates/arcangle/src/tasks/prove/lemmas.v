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
    | |- ex_derive (fun t => poly ?l t) ?t => exact (proj1 (derives _ _ _ (poly_derive l t)))
    | |- ex_derive (fun t => poly' ?l t) ?t => exact (proj1 (derives _ _ _ (poly'_derive l t))) end
  | repeat match goal with
    | |- context [Derive (fun t => poly ?l t) ?t] =>
        replace (Derive (fun t => poly l t) t) with (poly' l t) by (symmetry; apply derives, poly_derive)
    | |- context [Derive (fun t => poly' ?l t) ?t] =>
        replace (Derive (fun t => poly' l t) t) with (poly'' l t) by (symmetry; apply derives, poly'_derive) end ].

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

Lemma smooth w p Ps t : Forall2 (over w) p Ps -> poly w t <> 0 ->
  List.Forall (fun x => ex_derive x t /\ ex_derive (Derive x) t) p.
Proof.
  intros H W. induction H as [|x P p Ps H _ IH]; constructor; [| easy].
  split; eexists; [apply (first_derivative w x P) | apply (second_derivative w x P)]; easy.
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
  intros H W D E _. rewrite <- (sqrt_form (norm2 p t) 1); [field | lra | easy |].
  rewrite (norm2_over w p Ps) by easy.
  transitivity (sum (fun P => X w P t ^ 2) Ps * d^2 / poly w t ^ 4); [| rewrite E]; now field.
Qed.

(* p' vanishes only where the slope of one coordinate does, which is at finitely many points. *)
Lemma few_stops w p Ps P l s : Forall2 (over w) p Ps -> In P Ps ->
  (forall t, poly l t = X w P t) -> poly l s <> 0 ->
  exists r, forall t, poly w t <> 0 -> ~ In t r -> norm2 p t <> 0.
Proof.
  intros H I E [r F]%few_roots. exists r. intros t W N. contradict N. apply F. rewrite E.
  apply (squares_zero (fun P => X w P t) Ps P I). rewrite (norm2_over w p Ps) in N by easy.
  apply Rmult_integral in N as [N | N]; [easy |]. contradict N. now apply Rinv_neq_0_compat, pow_nonzero.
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

(* Integrals. Finitely many points do not change one. *)

Lemma is_RInt_but r (u v : R -> R) : forall lo hi y, lo < hi ->
  (forall t, lo < t < hi -> ~ In t r -> u t = v t) -> is_RInt u lo hi y -> is_RInt v lo hi y.
Proof.
  induction r as [|c r IH]; intros lo hi y O H I.
  - revert I. apply is_RInt_ext. rewrite Rmin_left, Rmax_right by lra. auto.
  - destruct (classic (lo < c < hi)) as [C | C].
    + assert (E : ex_RInt u lo hi) by now exists y.
      assert (E1 : ex_RInt u lo c) by (apply (ex_RInt_Chasles_1 u lo c hi); [lra | easy]).
      assert (E2 : ex_RInt u c hi) by (apply (ex_RInt_Chasles_2 u lo c hi); [lra | easy]).
      rewrite <- (is_RInt_unique _ _ _ _ I), <- (RInt_Chasles u lo c hi E1 E2).
      apply (is_RInt_Chasles v lo c hi); (apply IH; [lra | | now apply (RInt_correct u)]);
        intros t T N; (apply H; [lra | intros [D | D]; [lra | easy]]).
    + revert I. apply IH; [easy |]. intros t T N. apply H; [easy | now intros [-> | D]].
Qed.

Definition speed_is (omega : R -> R) g f d a b := exists r, forall t, a <= t <= b ->
  0 < poly d t /\ 0 < poly f t /\ (~ In t r -> omega t = Rabs (poly g t / poly d t) * sqrt (poly f t)).

Lemma RInt_of_square omega g f d a b lo hi (u : R -> R -> R) v :
  speed_is omega g f d a b -> a <= lo /\ lo < hi <= b ->
  (forall t, lo < t < hi -> poly d t <> 0 -> u ((poly g t / poly d t)^2 * poly f t) t = v t) ->
  RInt (fun t => u (omega t ^ 2) t) lo hi = RInt v lo hi.
Proof.
  intros [r H] O E. assert (F : forall t, lo < t < hi -> ~ In t r -> u (omega t ^ 2) t = v t).
  { intros t T N. destruct (H t) as (D & F & W); [lra |].
    rewrite (W N), Rpow_mult_distr, pow2_abs, pow2_sqrt by lra. apply E; lra. }
  apply (eq_close (V := R_NormedModule)), (close_iota (T := R_CompleteSpace)).
  split; apply (is_RInt_but r); try lra; intros; [| symmetry]; auto.
Qed.

(* A piece from lo to hi, with its zero c at one end, and with y = |t - c| / (hi - lo). *)
Definition piece a b lo hi c (y : R -> R) := (a <= lo /\ lo < hi <= b) /\
  (c = lo /\ (forall t, y t = (t - lo) / (hi - lo)) \/ c = hi /\ forall t, y t = 1 - (t - lo) / (hi - lo)).

Lemma piece_way a b lo hi c y t : piece a b lo hi c y -> lo < t < hi ->
  Rabs (t - c) = (hi - lo) * y t /\ y t <> 0.
Proof.
  intros [O H] T. assert (E : Rabs (t - c) = (hi - lo) * y t).
  { destruct H as [[-> ->] | [-> ->]]; [rewrite Rabs_right | rewrite Rabs_left]; try field; lra. }
  split; [easy |]. intros Z. rewrite Z, Rmult_0_r in E. apply Rabs_eq_0 in E.
  destruct H as [[-> _] | [-> _]]; lra.
Qed.

(* D and F are d and f in a form that cancels less on the piece. *)
Definition same (l : list R) (u : R -> R) := forall t, u t = poly l t.

Lemma piece_moment omega g f d a b lo hi c y P rest m F D : speed_is omega g f d a b ->
  piece a b lo hi c y -> divides g P rest c m -> same f F -> same d D -> forall k : R -> R,
  RInt (fun t => omega t ^ 2 / (INR (S m) * y t ^ m) * k t) lo hi = RInt (fun t =>
    (deflated P rest c m t / D t)^2 * F t * (((hi - lo)^2 * y t)^m / INR (S m) * k t)) lo hi.
Proof.
  intros H I E SF SD k.
  apply (RInt_of_square _ _ _ _ _ _ _ _ (fun w t => w / (INR (S m) * y t ^ m) * k t) _ H (proj1 I)).
  intros t T N. destruct (piece_way _ _ _ _ _ _ t I T) as [W Z].
  rewrite E, SF, SD. unfold Rdiv. rewrite 2!Rpow_mult_distr, <- (pow2_abs (_ ^ m)), <- RPow_abs, W.
  replace ((hi - lo)^2) with ((hi - lo) * (hi - lo)) by ring. rewrite !Rpow_mult_distr.
  field. repeat split; auto using pow_nonzero, not_0_INR.
Qed.

Lemma piece_power omega g f d a b lo hi c y P rest m F D : speed_is omega g f d a b ->
  piece a b lo hi c y -> divides g P rest c m -> same f F -> same d D ->
  forall e, (forall t, lo < t < hi -> Rabs (deflated P rest c m t) = e * deflated P rest c m t) ->
  forall k : R -> R, (forall w, ex_derive k w) ->
  ex_RInt (fun t => k (omega t)) lo hi /\ RInt (fun t => k (omega t)) lo hi = RInt (fun t =>
    k (e * deflated P rest c m t / D t * sqrt (F t) * ((hi - lo) * y t)^m)) lo hi.
Proof.
  intros [r H] I E SF SD e G k K. assert (O := proj1 I). set (v := fun t => k (_ * _ ^ m)).
  enough (J : is_RInt (fun t => k (omega t)) lo hi (RInt v lo hi))
    by (split; [eexists; apply J | now apply is_RInt_unique]).
  set (u := fun t => k (Rabs (poly g t / poly d t) * sqrt (poly f t))).
  apply (is_RInt_but r u); [lra | intros t T N; apply (f_equal k); symmetry; apply H; [lra | easy] |].
  rewrite (RInt_ext v u).
  - apply (RInt_correct u), ex_RInt_continuous. rewrite Rmin_left, Rmax_right by lra. intros t T.
    apply (continuous_comp (fun t => _ * _) k); [| now apply (ex_derive_continuous k)].
    apply (continuous_mult (fun t => Rabs _) (fun t => sqrt _)); [| apply continuous_sqrt_comp, poly_continuous].
    apply continuous_Rabs_comp, (continuous_mult (poly g) (fun t => / poly d t)); [apply poly_continuous |].
    apply continuous_Rinv_comp; [apply poly_continuous |]. apply Rgt_not_eq, H. lra.
  - rewrite Rmin_left, Rmax_right by lra. intros t T. apply (f_equal k). unfold Rdiv.
    rewrite E, SF, SD, !Rabs_mult, <- RPow_abs, (proj1 (piece_way _ _ _ _ _ _ t I T)), (G t T).
    rewrite (Rabs_pos_eq (/ _)); [ring |]. apply Rlt_le, Rinv_0_lt_compat, H. lra.
Qed.

Lemma signed e y : e = 1 \/ e = -1 -> 0 < e * y -> Rabs y = e * y.
Proof. intros [-> | ->] H; [rewrite Rabs_right | rewrite Rabs_left]; lra. Qed.

Lemma first_power w : ex_derive (fun w : R => w) w.
Proof. now auto_derive. Qed.

Lemma second_power w : ex_derive (fun w : R => w ^ 2) w.
Proof. now auto_derive. Qed.

Lemma joined (u : R -> R) a b c : ex_RInt u a b -> ex_RInt u b c ->
  ex_RInt u a c /\ RInt u a c = RInt u a b + RInt u b c.
Proof. intros E F. split; [now apply ex_RInt_Chasles with b | symmetry; now apply (RInt_Chasles u)]. Qed.
