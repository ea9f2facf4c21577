(** Sorting from the highest down, and when one list of numbers is dominated by another. *)

From Unseat Require Export Lists.
From Coq Require Export Sorted.

Section MergeSort.
  Context {A : Type} (key : A -> Z).

  Definition sorted_by : list A -> Prop := StronglySorted (fun a b => key b <= key a).

  Fixpoint merge (left : list A) : list A -> list A :=
    fix merge_left right :=
      match left, right with
      | [], _ => right
      | _, [] => left
      | a :: left', b :: right' =>
          if key b <=? key a then a :: merge left' right else b :: merge_left right'
      end.

  (** Sort the first 2^depth items, and give back the others too. *)
  Fixpoint sort_front (depth : nat) (l : list A) : list A * list A :=
    match l, depth with
    | [], _ => ([], [])
    | a :: rest, O => ([a], rest)
    | _, S d =>
        let (left, rest) := sort_front d l in
        let (right, rest) := sort_front d rest in (merge left right, rest)
    end.

  Definition sort_by (l : list A) : list A :=
    fst (sort_front (Z.to_nat (Z.log2_up (Z.of_nat (length l)))) l).

  Lemma merge_perm left : forall right, Permutation (merge left right) (left ++ right).
  Proof.
    induction left as [|a left IH]; [now intros []|].
    induction right as [|b right IHr]; [simpl; now rewrite app_nil_r|].
    simpl. destruct (key b <=? key a); [now constructor|].
    etransitivity; [apply perm_skip, IHr|]. apply (Permutation_middle (a :: left)).
  Qed.

  Lemma merge_sorted left :
    sorted_by left -> forall right, sorted_by right -> sorted_by (merge left right).
  Proof.
    induction 1 as [|a left Hl IH Ha]; [now intros []|].
    induction 1 as [|b right Hr IHr Hb]; [now constructor|].
    simpl. destruct (Z.leb_spec (key b) (key a)); constructor.
    - apply IH. now constructor.
    - rewrite merge_perm. apply Forall_app. split; [easy|]. constructor; [easy|].
      eapply Forall_impl; [|exact Hb]. simpl. lia.
    - exact IHr.
    - change (Forall (fun c => key c <= key b) (merge (a :: left) right)).
      rewrite merge_perm. apply Forall_app. split; [|easy]. constructor; [lia|].
      eapply Forall_impl; [|exact Ha]. simpl. lia.
  Qed.

  Lemma sort_front_spec depth : forall l,
    let (front, rest) := sort_front depth l in
    sorted_by front /\ Permutation (front ++ rest) l /\ length rest = (length l - 2 ^ depth)%nat.
  Proof.
    induction depth as [|d IH]; intros [|a l]; try (repeat constructor; simpl; easy || lia).
    cbn [sort_front]. pose proof (IH (a :: l)) as H1.
    destruct (sort_front d (a :: l)) as [left rest].
    pose proof (IH rest) as H2. destruct (sort_front d rest) as [right rest'].
    destruct H1 as (S1 & P1 & L1), H2 as (S2 & P2 & L2). repeat split.
    - now apply merge_sorted.
    - now rewrite merge_perm, <- app_assoc, P2.
    - rewrite Nat.pow_succ_r'. lia.
  Qed.

  Lemma sort_by_spec l : sorted_by (sort_by l) /\ Permutation (sort_by l) l.
  Proof.
    unfold sort_by. set (n := Z.of_nat (length l)).
    pose proof (sort_front_spec (Z.to_nat (Z.log2_up n)) l) as H.
    destruct (sort_front _ l) as [front rest], H as (S & P & L). split; [easy|].
    assert (n <= Z.of_nat (2 ^ Z.to_nat (Z.log2_up n))).
    { rewrite Nat2Z.inj_pow, Z2Nat.id by apply Z.log2_up_nonneg.
      destruct (Z.eq_dec n 0) as [->|]; [easy|]. apply Z.log2_up_le_pow2; lia. }
    destruct rest; [now rewrite app_nil_r in P|]. simpl in L. lia.
  Qed.

  Lemma sort_by_sorted l : sorted_by (sort_by l).
  Proof. apply sort_by_spec. Qed.

  Lemma sort_by_perm l : Permutation (sort_by l) l.
  Proof. apply sort_by_spec. Qed.

  Lemma sorted_app front back : sorted_by (front ++ back) ->
    sorted_by front /\ sorted_by back /\ forall a b, In a front -> In b back -> key b <= key a.
  Proof.
    induction front as [|c front IH]; simpl; intros H; [now repeat constructor|].
    apply StronglySorted_inv in H as [(Hf & Hb & H)%IH [Hc Hc']%Forall_app].
    repeat split; [now constructor|easy|]. rewrite Forall_forall in Hc'. intros a b [<-|Ha]; auto.
  Qed.
End MergeSort.

Definition sort : list Z -> list Z := sort_by (fun z => z).
Notation sorted := (sorted_by (fun z : Z => z)).

Lemma sort_sorted l : sorted (sort l).
Proof. apply sort_by_sorted. Qed.

Lemma sort_perm l : Permutation (sort l) l.
Proof. apply sort_by_perm. Qed.

Lemma sort_length l : length (sort l) = length l.
Proof. apply Permutation_length, sort_perm. Qed.

(** The n highest numbers of a list. *)
Definition top (n : nat) (l : list Z) : list Z := firstn n (sort l).

(** * Domination *)

Definition at_least (t : Z) (l : list Z) : nat := count (Z.leb t) l.

(** [low] fits under [high]: each of its numbers can be given its own, no lower, from [high]. *)
Definition fits_under (low high : list Z) : Prop :=
  forall t, (at_least t low <= at_least t high)%nat.

Definition dominated (low high : list Z) : Prop := length low = length high /\ fits_under low high.

Lemma at_least_sort t l : at_least t (sort l) = at_least t l.
Proof. apply count_perm, sort_perm. Qed.

Lemma at_least_below t a l : Forall (fun b => b <= a) l -> a < t -> at_least t l = 0%nat.
Proof. rewrite Forall_forall. intros H Ha. apply count_none. intros b ?%H. lia. Qed.

Lemma at_least_firstn t l :
  sorted l -> forall n, at_least t (firstn n l) = Nat.min n (at_least t l).
Proof.
  induction 1 as [|a l _ IH Ha]; intros [|n]; try easy.
  cbn [firstn]. specialize (IH n). pose proof (at_least_below t a l Ha).
  unfold at_least in *. rewrite !count_cons. destruct (Z.leb_spec t a); cbn [Nat.b2n]; lia.
Qed.

Lemma at_least_skipn t l n : sorted l -> at_least t (skipn n l) = (at_least t l - n)%nat.
Proof.
  intros H. pose proof (at_least_firstn t l H n).
  pose proof (count_app (Z.leb t) (firstn n l) (skipn n l)) as E. rewrite firstn_skipn in E.
  unfold at_least in *. lia.
Qed.

Lemma fits_under_length low high : fits_under low high -> (length low <= length high)%nat.
Proof.
  intros H. specialize (H (lowest low)). unfold at_least in H.
  rewrite count_all in H by (intros a ?%lowest_le; lia).
  pose proof (count_length (Z.leb (lowest low)) high). lia.
Qed.

Lemma fits_under_trans a b c : fits_under a b -> fits_under b c -> fits_under a c.
Proof. intros H1 H2 t. now rewrite (H1 t). Qed.

Lemma fits_under_perm a b : Permutation a b -> fits_under a b.
Proof. intros H t. unfold at_least. now rewrite (count_perm _ _ _ H). Qed.

Lemma fits_under_pointwise a b : Forall2 Z.le a b -> fits_under a b.
Proof.
  intros H t. unfold at_least. induction H as [|x y]; [easy|]. rewrite !count_cons.
  destruct (Z.leb_spec t x), (Z.leb_spec t y); simpl; lia.
Qed.

Lemma fits_under_incl {A} (f : A -> Z) a b : NoDup a -> incl a b -> fits_under (map f a) (map f b).
Proof. intros Hd Hi t. unfold at_least. rewrite !count_map. now apply count_incl. Qed.

(** Whatever fits under a list is dominated by as many of its highest numbers. *)
Lemma dominated_top low high : fits_under low high -> dominated low (top (length low) high).
Proof.
  intros H. unfold top. split.
  - rewrite firstn_length, sort_length. apply fits_under_length in H. lia.
  - intros t. rewrite at_least_firstn, at_least_sort by apply sort_sorted.
    apply Nat.min_glb; [apply count_length|apply H].
Qed.

Lemma dominated_app a b c d : dominated a b -> dominated c d -> dominated (a ++ c) (b ++ d).
Proof.
  intros [L1 H1] [L2 H2]. split; [rewrite !app_length; lia|].
  intros t. unfold at_least. rewrite !count_app. apply Nat.add_le_mono; [apply H1|apply H2].
Qed.

Lemma dominated_sorted low : sorted low -> forall high, sorted high -> dominated low high ->
  Forall2 Z.le low high.
Proof.
  induction 1 as [|a low _ IH Ha]; intros [|b high] S [L H]; try easy.
  apply StronglySorted_inv in S as [S Hb].
  assert (Hall : forall t,
    (Nat.b2n (t <=? a)%Z + at_least t low <= Nat.b2n (t <=? b)%Z + at_least t high)%nat).
  { intros t. unfold at_least. rewrite <- !count_cons. apply H. }
  constructor.
  - specialize (Hall a). pose proof (at_least_below a b high Hb).
    rewrite Z.leb_refl in Hall. destruct (Z.leb_spec a b); simpl in Hall; lia.
  - apply IH; [easy|]. split; [simpl in L; lia|]. intros t. specialize (Hall t).
    pose proof (at_least_below t a low Ha).
    destruct (Z.leb_spec t a), (t <=? b); simpl in Hall; lia.
Qed.

Lemma dominated_sort low high : dominated low high -> Forall2 Z.le (sort low) (sort high).
Proof.
  intros [L H]. apply dominated_sorted; try apply sort_sorted.
  split; [now rewrite !sort_length|]. intros t. now rewrite !at_least_sort.
Qed.

(** What domination is for: some order of [high] is at least [low] in every position. *)
Lemma dominated_pointwise low high :
  dominated low high -> exists dealt, Permutation high dealt /\ Forall2 Z.le low dealt.
Proof.
  intros H%dominated_sort.
  destruct (Permutation_Forall2 (sort_perm low) H) as (dealt & P & F).
  exists dealt. split; [now rewrite <- P, sort_perm|easy].
Qed.

Lemma dominated_sum low high : dominated low high -> sum low <= sum high.
Proof.
  intros (dealt & ->%sum_perm & H)%dominated_pointwise. induction H; simpl; lia.
Qed.
