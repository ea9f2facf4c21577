(** Why changed or deleted ballots cannot meet an aim.

    Suppose that some edit meets it. A proof is a binary tree of cases, listed root first, and each
    leaf shows that its case is impossible. docs/edits.md describes the rules.

      Attack      an edit that meets the aim, in the proof's units
      Totals      the units, and that each edit of Spec.v gives an attack
      CastBallots that no cast ballot does better than those of an attack
      Cases       the splits, and what is assumed under them
      Seats       the leaves that count seats
      Weights     the leaf that weighs the ballots
      Rivals      its part about candidates whose seats are open
      PairRows    the rows that this part adds up
      Inequality  how inequalities add up
      MostSum     the most that their sum can be
      Greedy      the most that m edits can gain
      BestBallot  the most that one cast ballot can add

    Sums, Weighted, Refusing and Later hold tools that are not about elections. *)

From Unseat Require Import Edits.Inequality Edits.Cases Edits.CastBallots Edits.Later
  Edits.MostSum Edits.PairRows Edits.Rivals Edits.Seats Edits.Totals Edits.Weights.

Inductive tree_step := Split (s : edit_split) | Miscount | Recount | Weigh (leaf : weights_leaf).

Record edit_refutation := { listed_rows : list listed_row; tree_steps : list tree_step }.

Section Walk.
  Context (P : problem) (R : rivals) (sure : certainty).

  (** A case that is still to be closed, with the count of the seats that are known in it. *)
  Definition open_case : Type := edit_case * census.

  Definition branch (parent : open_case) (s : edit_split) (second : bool) : open_case :=
    let '(C, left_over) := parent in
    (enter P C s second,
     match s with SeatSplit c => learn P (known_in C sure) left_over second c | _ => left_over end).

  (** Each step splits or closes the first of the [pending] cases. *)
  Fixpoint walk (steps : list tree_step) (pending : list open_case) (known : memory) : bool :=
    match steps, pending with
    | [], [] => true
    | [], _ => require false "the tree leaves a case open"
    | _, [] => require false "every case is already closed"
    | step :: steps, here :: pending =>
        let misfit closes := require closes "some committee may fit the seats that are assumed" in
        match step with
        | Split s =>
            require (names_what_exists P s)
                "a split names an unknown candidate, ballot or place, or too many"
            && walk steps (branch here s false :: branch here s true :: pending) known
        | Miscount => misfit (misfits (snd here)) && walk steps pending known
        | Recount => misfit (recount_closes P (fst here)) && walk steps pending known
        | Weigh leaf =>
            match weights_close P R (fst here) leaf known with
            | Some known => walk steps pending known
            | None => false
            end
        end
    end.

  Context (A : attack P) (hold : rivals_hold A R) (sure_is_right : is_true_of A (certain sure)).

  Definition is_the_case (here : open_case) : Prop :=
    lies_in A (fst here) /\ is_census P (known_in (fst here) sure) (snd here).

  Lemma branch_is_the_case here s second :
    is_the_case here -> in_case A s second -> is_the_case (branch here s second).
  Proof.
    destruct here as [C left_over]. intros [case counted] holds. split; [now apply lies_in_enter|].
    assert (grows : forall seated c, known_in C sure seated c = true ->
      known_in (enter P C s second) sure seated c = true).
    { intros seated c. unfold known_in. pose proof (assumed_still P C s second seated c). lia. }
    simpl in *. destruct s as [c| |]; try now apply (is_census_grows P _ _ _ grows).
    destruct holds as [Hc <-]. apply learn_sound; try easy; [now apply known_in_sound|].
    unfold known_in. now rewrite assumed_now, orb_true_r.
  Qed.

  (** The attack lies in one of the pending cases, which no leaf can close. *)
  Theorem walk_sound steps : forall pending known,
    remembers_right P known -> Exists is_the_case pending -> walk steps pending known = false.
  Proof.
    induction steps as [|step steps IH]; intros [|here pending] known right somewhere;
      try easy; try now apply Exists_nil in somewhere.
    apply Exists_cons in somewhere. destruct step as [s| | |leaf]; simpl; unfold require.
    - destruct (names_what_exists P s) eqn:exists_; [|easy]. apply IH; [easy|].
      destruct somewhere as [case|]; [|auto].
      destruct (one_case_holds A s exists_) as [[] holds]; auto using branch_is_the_case.
    - destruct somewhere as [[case counted]|]; [|now rewrite IH, andb_false_r].
      now rewrite (census_fits A _ _ (known_in_sound A _ _ case sure_is_right) counted).
    - destruct somewhere as [[case _]|];
        [now rewrite (recount_sound A)|now rewrite IH, andb_false_r].
    - destruct somewhere as [[case _]|]; [now rewrite (weights_sound A)|].
      destruct (weights_close _ _ _ _ _) eqn:closed; [|easy].
      apply IH; [|easy]. exact (weights_remember_right _ _ _ _ _ _ right closed).
  Qed.
End Walk.

Definition check_tree (P : problem) (proof : edit_refutation) : bool :=
  match certain_from_the_start P, all_of (derive_row P) (listed_rows proof) with
  | Some sure, Some rows =>
      let root := root_case P in
      walk P (prepare_rivals P rows) sure (tree_steps proof)
           [(root, take_census P (known_in root sure))] (IntMap.empty _)
  | _, _ => false
  end.

Theorem check_tree_sound P proof : attack P -> check_tree P proof = false.
Proof.
  intros A. unfold check_tree. destruct (certain_from_the_start P) as [sure|] eqn:found; [|easy].
  destruct (all_of _ _) as [rows|] eqn:derived; [|easy].
  apply (certain_from_the_start_sound A) in found.
  apply (walk_sound _ _ _ A); [|easy|easy|].
  - apply prepare_rivals_sound. intros row [listed H]%(all_of_some _ _ _ derived).
    exact (derive_row_holds A _ _ H).
  - left. split; [apply lies_in_root|].
    apply (take_census_sound A), known_in_sound; [apply lies_in_root|easy].
Qed.

(** * From an election *)

(** The units depend on whether ballots may stop early. Each is worked out once, if it is needed. *)
Record prepared :=
  { of_election : election; if_complete : later totals; if_stopping : later totals }.

Definition prepare (e : election) (lines : list (nat * table Z)) : prepared :=
  {| of_election := e;
     if_complete := put_off (fun _ => in_units e lines false);
     if_stopping := put_off (fun _ => in_units e lines true) |}.

Definition check_edits (ready : prepared) (stop_early : bool) (who : coalition) (q : question)
                       (proof : edit_refutation) : bool :=
  let e := of_election ready in
  let T := force (if stop_early then if_stopping ready else if_complete ready) in
  let check changes m :=
    forallb (fun c => 0 <=? rank q c) (everyone T)
    && check_tree (pose e T stop_early changes m q) proof in
  match who with
  | Adds _ => false
  | Changes m =>
      require (least_points (scoring e) stop_early <=? last (points (scoring e)) 0)
              "under these conventions, nothing is proven of ballots that stop early"
      && check true m
  | Deletes m => check false m
  end.

Theorem check_edits_sound e lines stop_early who q proof :
  valid e -> kinds_of e lines -> falling (points (scoring e)) -> askable e stop_early who ->
  check_edits (prepare e lines) stop_early who q proof = true -> refuted e stop_early who q.
Proof.
  intros is_valid (counted & has_profile & agree) falls makes_sense accepted.
  intros total seated reached answered.
  unfold check_edits, require in accepted. cbn [of_election prepare] in accepted.
  replace (force _) with (in_units e lines stop_early) in accepted by now destruct stop_early.
  pose proof (edit_is_attack e lines stop_early counted is_valid has_profile agree) as reduce.
  destruct who as [|m|m];
    [easy|apply andb_prop in accepted as [least accepted]; specialize (reduce true)
    |specialize (reduce false)];
    apply andb_prop in accepted as [ranks accepted]; rewrite forallb_forall in ranks;
    (destruct (reduce m q seated falls makes_sense) with (total := total) as [A]; try easy; try lia;
     [intros c Hc; apply Z.leb_le, ranks; now apply in_everyone|]);
    now rewrite (check_tree_sound _ _ A) in accepted.
Qed.
