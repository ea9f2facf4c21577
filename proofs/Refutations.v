(** Checking that a coalition fails, whatever its action, and that smaller ones fail too. *)

From Unseat Require Export EveryChoice Added.Separation.
From Unseat Require Import Edits.Tree.

(** An election, with what is worked out once for all its claims. *)
Record contest := { the_election : election; for_edits : prepared }.

Definition contest_of (e : election) : contest :=
  let n := size e in
  {| the_election := e;
     for_edits :=
       prepare e (map_counted (fun b => spend (4 * Z.of_nat n) (fun _ => worths n (scoring e) b))
                              (profile_lines e)) |}.

Inductive refutation :=
| NoRefutation
| OfAdded (c : ceilings)
| OfEdits (tree : edit_refutation)
| ByEveryChoice (f : failure).

(** What a refutation leaves to the one pass through every choice, which Sound.v makes. *)
Definition put_off_by (r : refutation) : list failure :=
  match r with ByEveryChoice f => [f] | _ => [] end.

Definition is_backed (e : election) (r : refutation) : Prop := Forall (fails e) (put_off_by r).

Definition refutes (c : contest) (t : terms) (won : candidate -> bool) (who : coalition) (a : aim)
    (r : refutation) :=
  let e := the_election c in
  let n := size e in
  let w := wishes_of n won a in
  match r, who with
  | OfAdded proof, Adds blocs =>
    check_added n (scoring e) t (separation_of n t a w (get 0 (table_of (scores e)))) blocs proof
  | OfEdits tree, _ => check_edits (for_edits c) (truncate t) who (question_of n t w) tree
  | ByEveryChoice f, Deletes m =>
    require (if same_failure f (Build_failure m t a) then true else false)
            "the choices were tried for another claim"
  | _, _ => require false "a bound has no refutation"
  end.

Theorem refutes_sound e t won who a r :
  is_backed e r ->
  valid e -> tells_winners e (seats t) won -> is_askable e (truncate t) who = true ->
  refutes (contest_of e) t won who a r = true -> ~ can e t who a.
Proof.
  intros Backed Valid Won Askable H. destruct r as [|proof|tree|f]; [easy| | |].
  - destruct who; try easy. apply andb_prop in Askable as [_ Provable].
    now apply (check_added_sound e t won a _ proof).
  - apply (refuted_cannot e t won a Won). apply is_askable_sound in Askable.
    eapply check_edits_sound; [easy| |apply Valid|easy|exact H].
    exists (profile_lines e). split.
    + unfold profile_lines. destruct who; [easy| |]; simpl in Askable; now destruct (profile e).
    + apply Forall2_map_r, Forall2_same. intros [times b] _. split; [easy|]. intros d.
      apply worths_spec.
  - destruct who; try easy. unfold refutes, require in H.
    destruct (same_failure _ _) as [->|]; [|easy]. exact (Forall_inv Backed).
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
  1:{ apply askable_add in Askable. induction Le; [easy|].
      now apply (one_more_voter e t won). }
  all: destruct Can as (total & Outcome & Achieves); exists total; split; [|easy];
    apply (edits_within _ _ _ m); (easy || lia).
Qed.

(** The coalition fails at every size up to m. *)
Corollary refutes_up_to e t won act m a r :
  is_backed e r ->
  valid e -> tells_winners e (seats t) won -> is_askable e (truncate t) (voters e act 0) = true ->
  refutes (contest_of e) t won (voters e act m) a r = true ->
  forall fewer, (fewer <= m)%nat -> ~ can e t (voters e act fewer) a.
Proof.
  intros Backed Valid Won Askable H fewer Le Can.
  apply (refutes_sound _ _ _ _ _ _ Backed Valid Won) in H.
  - now apply H, (more_voters e t won act a fewer).
  - now rewrite (is_askable_any_size _ _ _ _ 0).
Qed.
