(** Proofs that weigh the rungs: the hands that the targets need outweigh all that there is.

    A *pile* is the copies of one value that one ladder's ballots hold. A *cell* is a target and a
    pile. Give each cell a weight; a deal then weighs what the cells of its rungs do. *)

From Unseat.Added Require Export Ladders Hands.

(** * Piles *)

(** A ladder's rungs in piles: the copies on one ballot, then the pile's number and its value. *)
Notation piles := (list (nat * (nat * Z))) (only parsing).

Fixpoint runs (rungs : list Z) : list (nat * Z) :=
  match rungs with
  | [] => []
  | r :: rest =>
      match runs rest with
      | (copies, value) :: later =>
          if r =? value then (S copies, value) :: later else (1%nat, r) :: (copies, value) :: later
      | [] => [(1%nat, r)]
      end
  end.

Fixpoint numbered (first : nat) (counted : list (nat * Z)) : piles :=
  match counted with
  | [] => []
  | (copies, value) :: rest => (copies, (first, value)) :: numbered (S first) rest
  end.

Fixpoint in_piles (first : nat) (all : list (nat * list Z)) : list (nat * piles) :=
  match all with
  | [] => []
  | (ballots, rungs) :: rest =>
      let own := numbered first (runs rungs) in (ballots, own) :: in_piles (first + length own) rest
  end.

Lemma piles_hold_the_rungs rungs first : map snd (one_by_one (numbered first (runs rungs))) = rungs.
Proof.
  transitivity (one_by_one (runs rungs)).
  - revert first. induction (runs rungs) as [|[copies value] rest IH]; intros first; simpl; [easy|].
    now rewrite map_app, map_repeat, IH.
  - induction rungs as [|r rest IH]; simpl; [easy|]. rewrite <- IH at 2.
    destruct (runs rest) as [|[copies value] later]; [easy|].
    now destruct (Z.eqb_spec r value) as [->|].
Qed.

(** A side, made ready to be weighed. *)
Record balance :=
  { target_needs : list (nat * Z); stacks : list (nat * piles); width : nat; cells : nat }.

Definition balance_of (s : side) : balance :=
  let stacked := in_piles 0 (ladders s) in
  let all_piles := length (flat_map snd stacked) in
  {| target_needs := let t := table_of (needs s) in map (fun i => (i, get 0 t i)) (targets s);
     stacks := stacked; width := all_piles; cells := length (needs s) * all_piles |}.

(** For each ballot, the pile and the value of the rung that each target gets. *)
Notation piled_deal := (list (nat -> nat * Z)) (only parsing).

Definition is_deal (b : balance) (deal : piled_deal) : Prop :=
  Forall2 (fun g own => Permutation (map g (map fst (target_needs b))) (one_by_one own))
          deal (one_by_one (stacks b)) /\
  forall t need, In (t, need) (target_needs b) -> need <= sum_of (fun g => snd (g t)) deal.

Lemma deal_in_piles s : dealable s -> exists deal, is_deal (balance_of s) deal.
Proof.
  intros (deal & Deal & Needs).
  assert (E : one_by_one (ladders s)
    = map (fun own => map snd (one_by_one own)) (one_by_one (in_piles 0 (ladders s)))).
  { generalize 0%nat. clear. induction (ladders s) as [|[n rungs] rest IH]; intros first; simpl;
    [easy|].
    now rewrite map_app, map_repeat, piles_hold_the_rungs, <- IH. }
  rewrite E, Forall2_map_r in Deal.
  destruct (Forall2_choice _ (fun g own => Permutation (map g (targets s)) (one_by_one own))
              (fun f (g : nat -> nat * Z) => forall t, In t (targets s) ->
                f t = snd (g t)) _ _ Deal)
    as (piled & Piled & Same).
  - intros f own _ (dealt & F & P)%Permutation_map_inv. exists (fun t => nth t dealt (0%nat, 0)).
    assert (G : map (fun t => nth t dealt (0%nat, 0)) (targets s) = dealt).
    { apply (f_equal (@length _)) in F. unfold targets in *. rewrite !map_length, seq_length in F.
      rewrite F. apply map_nth_seq. }
    split; [now rewrite G|]. apply map_ext_in_iff. now rewrite <- (map_map _ snd), G.
  - exists piled. split; simpl.
    + now rewrite map_map, map_id.
    + intros t need (i & [= -> <-] & Ht)%in_map_iff. rewrite (Needs t Ht).
      apply Forall2_sum_le. eapply Forall2_weaken; [exact Same|]. intros f g _ _ ->; easy.
Qed.

(** * Weighing a deal *)

Definition deal_weight (b : balance) (weight : nat -> nat -> Z) (deal : piled_deal) : Z :=
  sum_of (fun t => sum_of (fun g => weight t (fst (g t))) deal) (map fst (target_needs b)).

Lemma deal_weight_linear b z u v w deal : (forall t p, w t p = z * u t p + v t p) ->
  deal_weight b w deal = z * deal_weight b u deal + deal_weight b v deal.
Proof.
  intros H. unfold deal_weight. rewrite <- sum_map_scale, <- sum_map_add. apply sum_map_ext.
  intros t _.
  rewrite <- sum_map_scale, <- sum_map_add. apply sum_map_ext. auto.
Qed.

(** Where the weight depends on the pile alone, every deal weighs the same. *)
Definition all_rungs (b : balance) (weight : nat -> Z) : Z :=
  sum_counted (sum_counted (fun rung => weight (fst rung))) (stacks b).

Lemma deal_weight_by_pile b weight deal :
  is_deal b deal -> deal_weight b (fun _ => weight) deal = all_rungs b weight.
Proof.
  intros [Deal _]. unfold deal_weight, all_rungs. rewrite sum_swap, sum_counted_spec.
  apply Forall2_sum_eq. eapply Forall2_weaken; [exact Deal|]. intros g own _ _ P.
  rewrite sum_counted_spec. apply sum_perm. now rewrite <- P, (map_map g).
Qed.

(** Terms are cells with factors. Cell number [t * width + p] is target t with pile p. *)
Definition cell_weight (b : balance) (listed : table (list Z)) (t p : nat) : Z :=
  sum (get [] listed (t * width b + p)).

Definition terms_weight (b : balance) (terms : list (nat * Z)) : piled_deal -> Z :=
  deal_weight b (cell_weight b (gather (cells b) terms)).

Definition scaled (z : Z) (terms : list (nat * Z)) :=
  map (fun term => (fst term, z * snd term)) terms.

Lemma terms_weight_linear b z first second deal :
  terms_weight b (scaled z first ++ second) deal = z * terms_weight b first deal
    + terms_weight b second deal.
Proof.
  apply deal_weight_linear. intros t p. unfold cell_weight. rewrite !get_gather.
  destruct (_ <? _)%nat; [|simpl; lia]. induction first as [|[cell factor] first IH]; simpl; [lia|].
  destruct (_ =? cell)%nat; simpl; lia.
Qed.

Lemma terms_weight_nil b deal : terms_weight b [] deal = 0.
Proof. pose proof (terms_weight_linear b 1 [] [] deal) as H. cbn [scaled map app] in H. lia. Qed.

Record condition := { condition_terms : list (nat * Z); condition_bound : Z }.

Definition obeys (b : balance) (deal : piled_deal) (c : condition) : Prop :=
  terms_weight b (condition_terms c) deal <= condition_bound c.

(** * A leaf: no deal meets both the needs and the conditions *)

Record weighing := { pile_weights : list Z; multipliers : list Z; rates : option (list Z) }.

Definition menus_of (b : balance) (weight : nat -> Z) : list (nat * menu) :=
  map_counted (map (fun pile : nat * (nat * Z) => (snd (snd pile), weight (fst (snd pile)))))
    (stacks b).

Definition lightest_hands (b : balance) (weight : nat -> nat -> Z) (by_target : option (list Z))
    : list Z :=
  match by_target with
  | Some listed =>
      let rate := table_of listed in
      map (fun '(t, need) => least_by_rate (Z.max 0 (get 0 rate t)) need (menus_of b (weight t)))
        (target_needs b)
  | None =>
      least_by_tables [] (map (fun '(t, need) => (need, menus_of b (weight t))) (target_needs b))
  end.

Lemma lightest_hands_sound b weight by_target deal :
  is_deal b deal -> sum (lightest_hands b weight by_target) <= deal_weight b weight deal.
Proof.
  intros [Deal Needs].
  assert (H : Forall2 (fun least '(t, need) => weighs_at_least least need (menus_of b (weight t)))
                      (lightest_hands b weight by_target) (target_needs b)).
  { destruct by_target; simpl.
    - rewrite <- (map_id (target_needs b)) at 2. apply Forall2_maps, Forall2_same.
      intros [t need] _. apply least_by_rate_sound. lia.
    - eapply Forall2_weaken; [eapply Forall2_map_r, least_by_tables_sound; constructor|].
      now intros least [t need]. }
  unfold deal_weight. rewrite map_map, <- (map_id (lightest_hands _ _ _)).
  apply Forall2_sum_le. eapply Forall2_weaken; [exact H|]. intros least [t need] _ Ht Least.
  specialize (Least (map (fun g => (snd (g t), weight t (fst (g t)))) deal)).
  rewrite !map_map in Least. apply Least; [|now apply Needs].
  unfold is_hand, menus_of. rewrite one_by_one_map, Forall2_maps.
  eapply Forall2_weaken; [exact Deal|]. intros g own _ _ P.
  assert (I : In (g t) (one_by_one own)) by (rewrite <- P; apply in_map, (in_map fst _ _ Ht)).
  apply one_by_one_In, in_map_iff in I as (pile & <- & I). apply in_map_iff. now exists pile.
Qed.

Definition check_weighing (b : balance) (conditions : list condition) (leaf : weighing) : bool :=
  let used := combine (multipliers leaf) conditions in
  let terms := flat_map (fun '(z, c) => scaled z (condition_terms c)) used in
  require ((length (pile_weights leaf) =? width b)
           && (length (multipliers leaf) =? length conditions)
           && match rates leaf with Some l => length l =? length (target_needs b)
              | None => true
              end)%nat
          "a leaf has a list of the wrong length"
  && require (forallb (fun '(z, _) => 0 <=? z) used) "a multiplier is negative"
  && spend (5 * Z.of_nat (cells b + length terms)) (fun _ =>
       let by_pile := table_of (pile_weights leaf) in
       let by_cell := gather (cells b) terms in
       let weight t p := cell_weight b by_cell t p + get 0 by_pile p in
       let most := all_rungs b (get 0 by_pile)
           + sum_of (fun '(z, c) => z * condition_bound c) used in
       require (most <? sum (lightest_hands b weight (rates leaf)))
         "the hands do not outweigh the rungs").

Theorem check_weighing_sound b conditions leaf deal :
  check_weighing b conditions leaf = true -> is_deal b deal -> ~ Forall (obeys b deal) conditions.
Proof.
  unfold check_weighing. intros H Deal Obeys. passed H. set (used := combine _ _) in *.
  set (terms := flat_map _ used) in *. apply Z.ltb_lt in H0.
  apply (fun H => Z.lt_le_trans _ _ _ H (lightest_hands_sound _ _ _ _ Deal)) in H0.
  rewrite (deal_weight_linear b 1 (cell_weight b (gather (cells b) terms))
    (fun _ => get 0 (table_of (pile_weights leaf)))),
    (deal_weight_by_pile _ _ _ Deal) in H0 by lia.
  enough (terms_weight b terms deal <= sum_of (fun '(z, c) => z * condition_bound c) used)
    by (unfold terms_weight in *; lia).
  assert (U : forall z c, In (z, c) used -> 0 <= z /\ obeys b deal c).
  { rewrite forallb_forall in H1. rewrite Forall_forall in Obeys. intros z c I.
    split; [apply H1 in I; lia|]. now apply in_combine_r, Obeys in I. }
  subst terms. clear - U.
  induction used as [|[z c] rest IH]; simpl; [now rewrite terms_weight_nil|].
  rewrite terms_weight_linear. destruct (U z c (or_introl eq_refl)). unfold obeys in *.
  apply Z.add_le_mono; [nia|auto with datatypes].
Qed.
