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
