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
