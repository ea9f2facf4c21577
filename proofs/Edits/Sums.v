(** Sums for the checker's innermost loops. [sum_over f l] is [sum (map f l)] without the list
    in between, and lengths and counts are such sums too, so that all is in [Z]. *)

From Unseat Require Export Lists.
From Coq Require Export Morphisms ZifyBool.

Definition sum_over {A} (f : A -> Z) (l : list A) : Z := fold_left (fun s a => s + f a) l 0.

(** [n] if the condition holds, and 0 otherwise. *)
Definition when (condition : bool) (n : Z) : Z := if condition then n else 0.

Definition number_of {A} (p : A -> bool) (l : list A) : Z := sum_over (fun a => when (p a) 1) l.
Definition len {A} (l : list A) : Z := sum_over (fun _ => 1) l.

(** Lets a proof rewrite with an inequality on either side of a +. *)
Global Instance add_monotone : Proper (Z.le ==> Z.le ==> Z.le) Z.add.
Proof. intros ? ? ? ? ? ?. lia. Qed.

Section Sum.
  Context {A : Type}.
  Implicit Types (f g : A -> Z) (l : list A).

  Lemma over_nil f : sum_over f [] = 0.
  Proof. reflexivity. Qed.

  Lemma over_cons f a l : sum_over f (a :: l) = f a + sum_over f l.
  Proof.
    unfold sum_over; simpl. generalize (f a).
    induction l as [|b l IH]; intros s; simpl; [lia|]. rewrite IH, (IH (f b)). lia.
  Qed.

  Lemma sum_over_eq f l : sum_over f l = sum_of f l.
  Proof. induction l as [|a l IH]; [easy|]. now rewrite over_cons, IH. Qed.

  Lemma len_cons a l : len (a :: l) = 1 + len l.
  Proof. apply over_cons. Qed.

  Lemma over_app f l l' : sum_over f (l ++ l') = sum_over f l + sum_over f l'.
  Proof. induction l; simpl; rewrite ?over_cons; lia. Qed.

  Lemma over_le f g l : (forall a, In a l -> f a <= g a) -> sum_over f l <= sum_over g l.
  Proof. rewrite !sum_over_eq. apply sum_map_le. Qed.

  Lemma over_ext f g l : (forall a, In a l -> f a = g a) -> sum_over f l = sum_over g l.
  Proof. rewrite !sum_over_eq. apply sum_map_ext. Qed.

  Lemma over_add f g l : sum_over (fun a => f a + g a) l = sum_over f l + sum_over g l.
  Proof. induction l; rewrite ?over_cons, ?over_nil; lia. Qed.

  Lemma over_sub f g l : sum_over (fun a => f a - g a) l = sum_over f l - sum_over g l.
  Proof. induction l; rewrite ?over_cons, ?over_nil; lia. Qed.

  Lemma over_scale n f l : sum_over (fun a => n * f a) l = n * sum_over f l.
  Proof. induction l; rewrite ?over_cons, ?over_nil; lia. Qed.

  Lemma over_const n l : sum_over (fun _ => n) l = n * len l.
  Proof. unfold len. rewrite <- over_scale. apply over_ext. lia. Qed.

  Lemma over_zero f l : (forall a, In a l -> f a = 0) -> sum_over f l = 0.
  Proof. intros H. now rewrite (over_ext _ _ _ H), over_const. Qed.

  Lemma over_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum_over f l.
  Proof. intros H. apply over_le in H. now rewrite over_const in H. Qed.

  Lemma len_nonneg l : 0 <= len l.
  Proof. now apply over_nonneg. Qed.

  Lemma len_length l : len l = Z.of_nat (length l).
  Proof. induction l; [reflexivity|]. rewrite len_cons. simpl length. lia. Qed.

  Lemma over_perm f l l' : Permutation l l' -> sum_over f l = sum_over f l'.
  Proof. induction 1; rewrite ?over_cons; lia. Qed.

  Lemma over_filter f p l : sum_over f (filter p l) = sum_over (fun a => when (p a) (f a)) l.
  Proof.
    induction l as [|a l IH]; [reflexivity|]. rewrite over_cons, <- IH. simpl.
    destruct (p a); now rewrite ?over_cons.
  Qed.

  (** Distinct items of a list add up to no more than the whole list. *)
  Lemma over_incl f l l' :
    NoDup l -> incl l l' -> (forall a, In a l' -> 0 <= f a) -> sum_over f l <= sum_over f l'.
  Proof.
    intros distinct. revert l'. induction distinct as [|a l new _ IH]; intros l' within nonneg.
    - now apply over_nonneg.
    - destruct (in_split a l') as (front & back & ->); [auto with datatypes|].
      rewrite <- (over_perm f _ _ (Permutation_middle front back a)), !over_cons.
      apply Z.add_le_mono_l, IH.
      + intros b Hb. destruct (in_elt_inv b a front back); [auto with datatypes|congruence|easy].
      + intros b Hb. apply nonneg. rewrite in_app_iff in *. simpl. tauto.
  Qed.

  Lemma over_item f a l : In a l -> (forall b, In b l -> 0 <= f b) -> f a <= sum_over f l.
  Proof.
    intros Ha. apply (over_incl f [a]); [repeat constructor; easy|]. now intros b [<-|[]].
  Qed.

  Lemma number_eq (p : A -> bool) l : number_of p l = Z.of_nat (count p l).
  Proof. now rewrite count_sum, <- sum_over_eq. Qed.

  Lemma number_le (p q : A -> bool) l :
    (forall a, In a l -> p a = true -> q a = true) -> number_of p l <= number_of q l.
  Proof. intros H%count_le. rewrite !number_eq. lia. Qed.

  Lemma number_lt (p q : A -> bool) l b :
    (forall a, In a l -> p a = true -> q a = true) ->
    In b l -> p b = false -> q b = true -> number_of p l < number_of q l.
  Proof. intros. rewrite !number_eq. now apply inj_lt, (count_lt p q l b). Qed.

  Lemma number_negb (p : A -> bool) l : number_of (fun a => negb (p a)) l = len l - number_of p l.
  Proof.
    unfold number_of, len. rewrite <- over_sub. apply over_ext. intros a _. now destruct (p a).
  Qed.
End Sum.

Lemma over_map {A B} (f : B -> Z) (g : A -> B) l :
  sum_over f (map g l) = sum_over (fun a => f (g a)) l.
Proof. induction l; [reflexivity|]. simpl. rewrite !over_cons. lia. Qed.

Lemma over_swap {A B} (f : A -> B -> Z) l l' :
  sum_over (fun a => sum_over (f a) l') l = sum_over (fun b => sum_over (fun a => f a b) l) l'.
Proof.
  induction l as [|a l IH]; [now rewrite over_nil, over_zero|].
  rewrite over_cons, IH, <- over_add. apply over_ext. intros. now rewrite over_cons.
Qed.

Lemma over_single (f : nat -> Z) i l :
  NoDup l -> In i l -> sum_over (fun j => when (j =? i)%nat (f j)) l = f i.
Proof.
  induction 1 as [|a l new _ IH]; [easy|]. rewrite over_cons. intros [->|Hi].
  - rewrite Nat.eqb_refl, over_zero; [simpl; lia|]. intros j Hj.
    now destruct (Nat.eqb_spec j i); subst.
  - rewrite IH by easy. now destruct (Nat.eqb_spec a i); subst.
Qed.

Lemma len_seq start n : len (seq start n) = Z.of_nat n.
Proof. now rewrite len_length, seq_length. Qed.

(** * Sums by index *)

Lemma nth_mapped {A B} (f : A -> B) l i a b :
  (i < length l)%nat -> nth i (map f l) b = f (nth i l a).
Proof. intros H. rewrite (nth_indep _ b (f a)) by now rewrite map_length. apply map_nth. Qed.

Lemma sum_by_index {A} (f : A -> Z) l a :
  sum_over f l = sum_over (fun i => f (nth i l a)) (seq 0 (length l)).
Proof. now rewrite <- (map_nth_seq a l), over_map at 1. Qed.

Lemma sum_one_by_one {A} (f : A -> Z) counted :
  sum_over f (one_by_one counted)
  = sum_over (fun line => Z.of_nat (fst line) * f (snd line)) counted.
Proof.
  induction counted as [|[n a] l IH]; [easy|]. rewrite one_by_one_cons, over_app, over_cons, IH.
  simpl.
  rewrite (over_ext f (fun _ => f a)), over_const, len_length, repeat_length;
    [lia|now intros b ->%repeat_spec].
Qed.

(** Part of a counted list has some number of items from each line. *)
Lemma part_by_line {A} (default : nat * A) counted (part others : list A) :
  Permutation (one_by_one counted) (part ++ others) ->
  exists many : nat -> Z,
    (forall i, (i < length counted)%nat -> 0 <= many i <= Z.of_nat (fst (nth i counted default))) /\
    forall f, sum_over f part
              = sum_over (fun i => many i * f (snd (nth i counted default)))
                  (seq 0 (length counted)).
Proof.
  pose (numbered := map (fun i => (fst (nth i counted default), i)) (seq 0 (length counted))).
  replace (one_by_one counted) with
      (map (fun i => snd (nth i counted default)) (one_by_one numbered)).
  2: { rewrite <- one_by_one_map. f_equal. unfold map_counted, numbered. rewrite map_map.
       rewrite <- (map_nth_seq default counted) at 2. apply map_ext. intros i.
       now destruct (nth _ _ _). }
  intros (indices & (mine & theirs & ->
  & <- & _)%eq_sym%map_eq_app & same)%Permutation_sym%Permutation_map_inv.
  exists (fun i => number_of (fun j => i =? j)%nat mine). split.
  - intros i Hi. apply (over_perm (fun j => when (i =? j)%nat 1)) in same.
    rewrite over_app, sum_one_by_one in same. unfold numbered in same. rewrite over_map in same.
    rewrite (over_ext _ (fun j => when (j =? i)%nat (Z.of_nat (fst (nth j counted default))))),
      over_single in same.
    + change (sum_over _ ?l) with (number_of (fun j => i =? j)%nat l) in same.
      rewrite !number_eq in *. lia.
    + apply seq_NoDup.
    + apply in_seq. lia.
    + intros j _. simpl. rewrite Nat.eqb_sym. destruct (j =? i)%nat; simpl; lia.
  - intros f. rewrite over_map. unfold number_of.
    erewrite (over_ext _ _ (seq _ _)) by (intros; now rewrite Z.mul_comm, <- over_scale).
    rewrite over_swap. apply over_ext. intros j Hj.
    rewrite <- (over_single (fun i => f (snd (nth i counted default))) j (seq 0 (length counted))).
    + apply over_ext. intros i _. destruct (i =? j)%nat; simpl; lia.
    + apply seq_NoDup.
    + assert (listed : In j (one_by_one numbered)) by (rewrite same; auto with datatypes).
      apply one_by_one_In in listed. unfold numbered in listed.
      now rewrite map_map, map_id in listed.
Qed.

(** * Maxima *)

(** The greatest of [start] and the values of [f]. *)
Definition greatest {A} (f : A -> Z) (l : list A) (start : Z) : Z :=
  fold_left (fun best a => Z.max best (f a)) l start.

Lemma greatest_start {A} (f : A -> Z) l start : start <= greatest f l start.
Proof.
  revert start. induction l as [|a l IH]; intros start; simpl; [lia|].
  specialize (IH (Z.max start (f a))). lia.
Qed.

Lemma greatest_item {A} (f : A -> Z) l start a : In a l -> f a <= greatest f l start.
Proof.
  revert start. induction l as [|b l IH]; intros start; [easy|]. intros [->|Ha]; simpl; [|auto].
  pose proof (greatest_start f l (Z.max start (f a))). lia.
Qed.

Arguments sum_over : simpl never.
Arguments greatest : simpl never.
