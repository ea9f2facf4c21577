(** Checking that a coalition fails, whatever its action, and that smaller ones fail too. *)

From Unseat Require Export Recount Added.Separation.
From Unseat Require Import Edits.Tree.

(** An election, with what is worked out once for all its claims. *)
Record contest := { the_election : election; for_edits : prepared }.

Definition contest_of (e : election) : contest :=
  let n := size e in
  {| the_election := e;
     for_edits :=
       prepare e (map_counted (fun b => spend (4 * Z.of_nat n) (fun _ => worths n (scoring e) b))
                              (profile_lines e)) |}.

Definition is_askable (e : election) (may_stop : bool) (who : coalition) : bool :=
  let provable := is_provable (size e) (scoring e) may_stop in
  let has_ballots (_ : unit) :=
    require (if profile e then true else false) "the honest ballots are missing" in
  match who with
  | Adds blocs => forallb provable (map snd blocs)
  | Changes _ => has_ballots tt && provable (points (scoring e))
  | Deletes _ => has_ballots tt
  end.

Lemma is_askable_sound e may_stop who : is_askable e may_stop who = true -> askable e may_stop who.
Proof.
  assert (Usable : forall own, is_provable (size e) (scoring e) may_stop own = true ->
    length own = size e /\
      (may_stop = true -> ties (scoring e) = Average -> unranked (scoring e) = Zero)).
  { unfold is_provable. intros own H. passed H. split; [now apply Nat.eqb_eq|].
    intros -> T. rewrite T in H0. now destruct (unranked _). }
  destruct who; simpl; intros H.
  - rewrite forallb_forall in H. apply Forall_forall. auto.
  - passed H. split; [now destruct (profile e)|auto].
  - now destruct (profile e).
Qed.

Lemma is_askable_any_size e may_stop act m m' :
  is_askable e may_stop (voters e act m) = is_askable e may_stop (voters e act m').
Proof. now destruct act. Qed.

Inductive refutation := NoRefutation | OfAdded (c : ceilings) | OfEdits (tree : edit_refutation).

Definition refutes (c : contest) (t : terms) (won : candidate -> bool) (who : coalition) (a : aim)
    (r : refutation) :=
  let e := the_election c in
  let n := size e in
  let w := wishes_of n won a in
  match r, who with
  | OfAdded proof, Adds blocs =>
    check_added n (scoring e) t (separation_of n t a w (get 0 (table_of (scores e)))) blocs proof
  | OfEdits tree, _ => check_edits (for_edits c) (truncate t) who (question_of n t w) tree
  | _, _ => require false "a bound has no refutation"
  end.

(** What is checked of the election before any claim. *)
Definition is_open (e : election) : Prop := valid e /\ falling (points (scoring e)).

Theorem refutes_sound e t won who a r :
  is_open e -> tells_winners e (seats t) won -> is_askable e (truncate t) who = true ->
  refutes (contest_of e) t won who a r = true -> ~ can e t who a.
Proof.
  intros [Valid Falls] Won Askable H. destruct r as [|proof|tree]; [easy| |].
  - destruct who; try easy. now apply (check_added_sound e t won a _ proof).
  - apply (refuted_cannot e t won a Won). apply is_askable_sound in Askable.
    eapply check_edits_sound; [easy| |easy|easy|exact H].
    exists (profile_lines e). split.
    + unfold profile_lines. destruct who; [easy| |]; simpl in Askable; now destruct (profile e).
    + apply Forall2_map_r, Forall2_same. intros [times b] _. split; [easy|]. intros d.
      apply worths_spec.
Qed.

(** * More voters can do as much *)

Lemma edits_within e may_stop act m m' total :
  act <> Add -> (Nat.min m (length (honest e)) <= m')%nat ->
  outcome e may_stop (voters e act m) total -> outcome e may_stop (voters e act m') total.
Proof.
  intros Edit Enough (removed & kept & added & P & Castable & Sizes & Total).
  pose proof (Permutation_length P) as L. rewrite app_length in L.
  exists removed, kept, added. destruct act; [easy| |]; simpl in *; intuition lia.
Qed.

Theorem more_voters e t won act a m m' :
  tells_winners e (seats t) won -> is_askable e (truncate t) (voters e act 0) = true ->
    (m <= m')%nat ->
  can e t (voters e act m) a -> can e t (voters e act m') a.
Proof.
  intros Won Askable Le Can. destruct act.
  1:{ simpl in Askable. rewrite andb_true_r in Askable. induction Le; [easy|].
      now apply (one_more_voter e t won). }
  all: destruct Can as (total & Outcome & Achieves); exists total; split; [|easy];
    apply (edits_within _ _ _ m); (easy || lia).
Qed.

(** The coalition fails at every size up to m. *)
Corollary refutes_up_to e t won act m a r :
  is_open e -> tells_winners e (seats t) won -> is_askable e (truncate t) (voters e act 0) = true ->
  refutes (contest_of e) t won (voters e act m) a r = true ->
  forall fewer, (fewer <= m)%nat -> ~ can e t (voters e act fewer) a.
Proof.
  intros Open Won Askable H fewer Le Can. apply (refutes_sound _ _ _ _ _ _ Open Won) in H.
  - now apply H, (more_voters e t won act a fewer).
  - now rewrite (is_askable_any_size _ _ _ _ 0).
Qed.

(** * The honest winners *)

Definition winner_table (e : election) (k : nat) : table (list unit) :=
  spend (5 * Z.of_nat (size e)) (fun _ => elect (size e) k (get 0 (table_of (scores e)))).

Lemma winner_table_tells e k :
  (k <= size e)%nat -> tells_winners e k (is_member (winner_table e k)).
Proof. intros Hk. split; [easy|]. intros c. now apply elect_spec. Qed.
