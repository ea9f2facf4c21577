(** Lists of numbered things with weights, such as candidates or kinds of ballot.
    A thing may be listed more than once, and its weights then add up. *)

From Coq Require FMapAVL FMapFacts OrderedTypeEx.
From Unseat Require Import Sorting Table Edits.Sums.

Definition weighted := list (nat * Z).

Definition weigh (value : nat -> Z) (weights : weighted) : Z :=
  sum_over (fun '(i, w) => w * value i) weights.

Lemma weigh_cons value i w weights :
  weigh value ((i, w) :: weights) = w * value i + weigh value weights.
Proof. unfold weigh. now rewrite over_cons. Qed.

(** * What a weight costs in the budget *)

Definition word : Z := 2 ^ 512.
Definition most_words : nat := Z.to_nat 1000.

Fixpoint words_within (fuel : nat) (n : Z) : Z :=
  match fuel with
  | S fuel => if n <? word then 1 else 1 + words_within fuel (n / word)
  | O => 1
  end.

(** Multiplying by a long number counts as one operation for each 512 bits of it. *)
Definition words (n : Z) : Z := words_within most_words (Z.abs n).

Definition total_words (weights : weighted) : Z := sum_over (fun t => words (snd t)) weights.

Global Opaque words.

(** * One entry for each thing *)

(** Add an entry to a list that has none with a lower number. *)
Definition absorb (merged : weighted) (entry : nat * Z) : weighted :=
  match merged with
  | (i, w) :: rest => if (i =? fst entry)%nat then (i, w + snd entry) :: rest else entry :: merged
  | [] => [entry]
  end.

Definition collect (weights : weighted) : weighted :=
  fold_left absorb (sort_by (fun entry => Z.of_nat (fst entry)) weights) [].

Lemma weigh_collect value weights : weigh value (collect weights) = weigh value weights.
Proof.
  unfold collect. set (sorted := sort_by _ _).
  transitivity (weigh value sorted); [|apply over_perm, sort_by_perm].
  induction sorted as [|[j v] l IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app. unfold weigh in *. rewrite over_app, <- IH. simpl.
  destruct (fold_left absorb l []) as [|[i w] rest]; simpl; [reflexivity|].
  destruct (Nat.eqb_spec i j) as [->|]; rewrite !over_cons, over_nil; lia.
Qed.

Lemma in_collect i weights : In i (map fst (collect weights)) <-> In i (map fst weights).
Proof.
  unfold collect. set (sorted := sort_by _ _).
  transitivity (In i (map fst sorted)); [|unfold sorted; now rewrite sort_by_perm].
  induction sorted as [|[j v] l IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, map_app, in_app_iff, <- IH. simpl.
  destruct (fold_left absorb l []) as [|[h w] rest]; simpl; [tauto|].
  destruct (Nat.eqb_spec h j) as [->|]; simpl; tauto.
Qed.

Lemma collect_distinct weights : NoDup (map fst (collect weights)).
Proof.
  unfold collect. set (key := fun entry : nat * Z => _).
  assert (H : forall l merged, sorted_by key l -> StronglySorted lt (map fst merged) ->
    (forall a b, In a l -> In b (map fst merged) -> (fst a <= b)%nat) ->
    NoDup (map fst (fold_left absorb l merged))).
  { induction l as [|[j v] l IH]; intros merged sorted strict below; simpl.
    - clear below. induction strict as [|i l _ ? above]; constructor; [|easy].
      intros Hi. rewrite Forall_forall in above. apply above in Hi. lia.
    - apply StronglySorted_inv in sorted as [sorted first]. rewrite Forall_forall in first.
      unfold key in first. simpl in first.
      apply IH; [easy|..]; destruct merged as [|[i w] rest]; simpl in *.
      + repeat constructor.
      + destruct (Nat.eqb_spec i j); [easy|]. constructor; [easy|].
        assert (j <= i)%nat by (apply (below (j, v)); auto).
        apply StronglySorted_inv in strict as [_ above]. simpl. constructor; [lia|].
        eapply Forall_impl; [|exact above]. lia.
      + intros a b Ha%first [<-|[]]. lia.
      + intros a b Ha. destruct (i =? j)%nat; simpl; [auto|].
        intros [<-|]; [apply first in Ha; lia|auto]. }
  apply H; [apply sort_by_sorted|constructor|easy].
Qed.

(** * Looking a weight up *)

Definition weight_of (weights : weighted) (i : nat) : Z :=
  weigh (fun j => when (j =? i)%nat 1) weights.

Lemma sum_gathered n weights i :
  (i < n)%nat -> sum (get [] (gather n weights) i) = weight_of weights i.
Proof.
  intros below%Nat.ltb_lt. rewrite get_gather, below, <- sum_over_eq, over_filter.
  apply over_ext. intros [j w] _. simpl. rewrite Nat.eqb_sym. destruct (j =? i)%nat; simpl; lia.
Qed.

(** Adding up thing by thing is adding up entry by entry. *)
Lemma sum_by_thing n value weights : (forall t, In t weights -> (fst t < n)%nat) ->
  sum_over (fun i => weight_of weights i * value i) (seq 0 n) = weigh value weights.
Proof.
  induction weights as [|[j w] weights IH]; intros below; [now apply over_zero|].
  rewrite weigh_cons, <- IH by auto with datatypes.
  rewrite <- (over_single (fun i => w * value i) j (seq 0 n)), <- over_add.
  - apply over_ext. intros i _. unfold weight_of. rewrite weigh_cons, Nat.eqb_sym.
    destruct (i =? j)%nat; simpl; lia.
  - apply seq_NoDup.
  - apply in_seq. specialize (below _ (or_introl eq_refl)). simpl in *. lia.
Qed.

(** * Weights that change on the way down a tree *)

Module IntMap := FMapAVL.Make OrderedTypeEx.Z_as_OT.
Module IntMapFacts := FMapFacts.WFacts_fun OrderedTypeEx.Z_as_OT IntMap.

(** A number for each thing, 0 unless it is raised. Both operations take logarithmic time. *)
Definition counter := IntMap.t Z.
Definition zeros : counter := IntMap.empty Z.

Definition look_up (t : counter) (i : nat) : Z :=
  match IntMap.find (Z.of_nat i) t with Some w => w | None => 0 end.

Definition raise (t : counter) (i : nat) (w : Z) : counter :=
  IntMap.add (Z.of_nat i) (look_up t i + w) t.

Lemma look_up_zeros i : look_up zeros i = 0.
Proof. reflexivity. Qed.

Lemma look_up_raise t i w j : look_up (raise t i w) j = look_up t j + when (i =? j)%nat w.
Proof.
  unfold raise, look_up at 1. destruct (Nat.eqb_spec i j) as [->|]; simpl.
  - now rewrite IntMapFacts.add_eq_o.
  - rewrite IntMapFacts.add_neq_o by lia. now rewrite Z.add_0_r.
Qed.

Global Opaque look_up raise zeros.
