(** One side of a refutation: targets with needs, and the ballots that are dealt to them. *)

From Unseat Require Export Sorting Table Budget.

(** Each ladder is a number of ballots, and the rungs that each of them hands out. *)
Record side := { needs : list Z; ladders : list (nat * list Z) }.

Definition targets (s : side) : list nat := seq 0 (length (needs s)).

(** A deal says, for each ballot, which rung each target gets. *)
Definition received (deal : list (nat -> Z)) (target : nat) : Z := sum_of (fun f => f target) deal.

Definition dealable (s : side) : Prop :=
  exists deal,
    Forall2 (fun f rungs => Permutation (map f (targets s)) rungs) deal (one_by_one (ladders s)) /\
    forall t, In t (targets s) -> nth t (needs s) 0 <= received deal t.

Lemma needs_by_target s : map (fun t => nth t (needs s) 0) (targets s) = needs s.
Proof. apply map_nth_seq. Qed.

(** If some people meet needs that are no lower, from rungs that are no higher, a deal exists. *)
Lemma dealable_by_domination s people ballots :
  Forall2 (fun f rungs => dominated (map f people) rungs) ballots (one_by_one (ladders s)) ->
  dominated (needs s) (map (received ballots) people) -> dealable s.
Proof.
  intros Rungs (totals & P%Permutation_sym & Needs)%dominated_pointwise.
  apply Permutation_map_inv in P as (order & -> & P). rewrite Forall2_map_r in Needs.
  pose proof (Forall2_length _ _ _ Needs) as L.
  destruct (Forall2_choice _ (fun g rungs => Permutation (map g (targets s)) rungs)
              (fun f g => forall t, (t < length order)%nat ->
                f (nth t order 0%nat) <= g t) _ _ Rungs)
    as (deal & Deal & Better).
  - intros f rungs _ [Same Fits].
    destruct (dominated_pointwise (map f order) rungs) as (dealt & Q & Le).
    { split; [now rewrite <- P|]. eapply fits_under_trans; [|exact Fits]. apply fits_under_perm.
      now rewrite P. }
    exists (fun t => nth t dealt 0). split.
    + unfold targets. now rewrite L, <- (map_length f), (Forall2_length _ _ _ Le), map_nth_seq.
    + intros t Ht. rewrite <- (map_id dealt), Forall2_maps in Le.
      now apply (Forall2_nth _ _ _ 0%nat 0 Le).
  - exists deal. split; [easy|]. intros t Ht%in_seq.
    etransitivity; [apply (Forall2_nth _ _ _ 0 0%nat Needs); lia|].
    apply Forall2_sum_le. eapply Forall2_weaken; [exact Better|]. intros f g _ _ H. apply H. lia.
Qed.

(** * Counting in steps *)

(** What every target gets at least: each ballot's lowest rung. *)
Definition free (s : side) : Z := sum_counted lowest (ladders s).

Definition above_lowest (rungs : list Z) : list Z :=
  let low := lowest rungs in map (fun r => r - low) rungs.

(** A target gets more than [free] only in multiples of this. *)
Definition step (s : side) : Z :=
  Z.max 1 (fold_right Z.gcd 0 (flat_map above_lowest (map snd (ladders s)))).

(** Take [free] off every need, and round what is left up to whole steps. *)
Definition in_steps (s : side) : side :=
  let base := free s in
  let unit := step s in
  {| needs := map (fun need => Z.max 0 (- ((base - need) / unit))) (needs s);
     ladders := map_counted (fun rungs => map (fun r => r / unit) (above_lowest rungs))
       (ladders s) |}.

Lemma step_divides s rungs r :
  In rungs (one_by_one (ladders s)) -> In r rungs -> (step s | r - lowest rungs).
Proof.
  intros Hl%one_by_one_In Hr. unfold step. set (all := flat_map _ _).
  assert (Hin : In (r - lowest rungs) all).
  { apply in_flat_map. exists rungs. split; [easy|].
    now apply (in_map (fun r => r - lowest rungs)). }
  assert (D : (fold_right Z.gcd 0 all | r - lowest rungs)).
  { clearbody all. induction all as [|a all IH]; [easy|]. destruct Hin as [->|Hin]; simpl.
    - apply Z.gcd_divide_l.
    - eapply Z.divide_trans; [apply Z.gcd_divide_r|auto]. }
  destruct (Z.max_spec 1 (fold_right Z.gcd 0 all)) as [[_ ->]|[_ ->]]; [easy|apply Z.divide_1_l].
Qed.

Theorem dealable_in_steps s : dealable s -> dealable (in_steps s).
Proof.
  intros (deal & Deal & Needs). assert (Step : 0 < step s) by (unfold step; lia).
  assert (T : targets (in_steps s) = targets s) by (unfold targets; simpl; now rewrite map_length).
  assert (G : exists steps,
    Forall2 (fun g rungs => Permutation (map g (targets s))
      (map (fun r => r / step s) (above_lowest rungs)))
            steps (one_by_one (ladders s)) /\
    forall t, In t (targets s) ->
      0 <= received steps t /\ received deal t = free s + step s * received steps t).
  { unfold free. rewrite sum_counted_spec. pose proof (step_divides s) as Divides. clear Needs.
    induction Deal as [|f rungs deal rest P _ IH];
      [exists []; split; [easy|]; unfold received; simpl; lia|].
    destruct IH as (steps & Steps & Totals); [auto with datatypes|].
    exists ((fun t => (f t - lowest rungs) / step s) :: steps). split.
    - constructor; [|easy]. unfold above_lowest. generalize (lowest rungs). intros low.
      now rewrite <- P, !map_map.
    - intros t Ht. specialize (Totals t Ht). unfold received in *. simpl.
      assert (Hr : In (f t) rungs) by (rewrite <- P; now apply in_map).
      pose proof (lowest_le _ _ Hr). destruct (Divides rungs (f t)) as [q E]; auto with datatypes.
      rewrite E, Z.div_mul by lia. nia. }
  destruct G as (steps & Steps & Totals). exists steps. rewrite T. split.
  - simpl. now rewrite one_by_one_map, Forall2_map_r.
  - intros t Ht. specialize (Needs t Ht). destruct (Totals t Ht) as [Positive E].
    cbn [in_steps needs].
    rewrite <- needs_by_target, map_map. unfold targets in *.
    rewrite (nth_map_seq 0) by (apply in_seq in Ht; lia).
    enough (- received steps t <= (free s - nth t (needs s) 0) / step s) by lia.
    apply Z.div_le_lower_bound; lia.
Qed.
