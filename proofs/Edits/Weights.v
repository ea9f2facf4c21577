(** Closing a case by weights.

    The weights add up inequalities that hold in the case. That gives a sum which the edit must
    bring to some need, and the leaf holds if no edit can. *)

From Unseat Require Import Sorting Edits.Inequality Edits.Cases Edits.MostSum Edits.Rivals.

Record weights_leaf := {
  total_weights : weighted;
  cutoff_weights : list (Z * candidate * Z);  (* the depth of a split, a candidate, a weight *)
  count_weights : list (Z * Z);               (* the depth of a split, a weight *)
  place_prices : option (list Z);
  about_rivals : option rival_terms
}.

(** * Seated candidates against as much weight of unseated ones

    Let the last seated have the total T. The seated have at least T, and more if their tie rank
    is lower than the last's. The unseated have at most T, and less if theirs is higher. T cancels,
    and the tie cost is the least that any such rank leaves. *)

(** The least sum of the first few weights. *)
Definition least_prefix (weights : weighted) : Z :=
  fold_right (fun t rest => Z.min 0 (snd t + rest)) 0 weights.

(** Low ranks come first, and within a rank the unseated. *)
Definition tie_order (P : problem) (t : candidate * Z) : Z :=
  - (2 * rank P (fst t) + when (0 <? snd t) 1).

Definition tie_cost (P : problem) (weights : weighted) : Z :=
  sum_over (fun t => Z.max 0 (- snd t)) weights + least_prefix (sort_by (tie_order P) weights).

Definition weighed_totals (P : problem) (C : edit_case) (weights : weighted) : option inequality :=
  if require (forallb (fun t => assumed C (0 <? snd t) (fst t)) weights)
             "a leaf weighs a candidate whose seat is open, or wrongly"
     && require (sum_over snd weights =? 0) "the weights do not sum to 0"
  then Some (of_totals weights (tie_cost P weights)) else None.

Lemma least_prefix_le key bar weights : sorted_by key weights ->
  least_prefix weights <= sum_over (fun t => when (bar <=? key t) (snd t)) weights.
Proof.
  induction 1 as [|t weights _ IH lower]; [easy|]. rewrite over_cons. simpl.
  destruct (Z.leb_spec bar (key t)); simpl; [lia|]. rewrite over_zero; [lia|].
  rewrite Forall_forall in lower. intros u Hu%lower. destruct (Z.leb_spec bar (key u)); [lia|easy].
Qed.

Lemma last_seat {P} (A : attack P) : exists K, forall c, (c < candidate_count P)%nat ->
  if is_seated A c then K <= final_key A c else final_key A c <= K.
Proof.
  destruct (threshold (final_key A) (final_key A) (filter (is_seated A) (everyone P))
                      (filter (fun c => negb (is_seated A c)) (everyone P))) as (K & high & low).
  - intros s u [Hs%in_everyone ?]%filter_In [Hu%in_everyone ?%negb_true_iff]%filter_In.
    now apply seated_keys_lead.
  - exists K. intros c Hc%in_everyone.
    destruct (is_seated A c) eqn:status; [apply high|apply low]; now rewrite filter_In, status.
Qed.

Theorem weighed_totals_hold {P} (A : attack P) C weights I :
  lies_in A C -> weighed_totals P C weights = Some I -> 0 <= slack A I.
Proof.
  intros case. unfold weighed_totals, require. destruct (_ && _) eqn:checked; [intros [= <-]|easy].
  apply andb_prop in checked as [known balanced%Z.eqb_eq]. rewrite forallb_forall in known.
  destruct (last_seat A) as [K between]. rewrite slack_of_totals. apply Z.le_0_sub. unfold tie_cost.
  rewrite (least_prefix_le (tie_order P) (- (2 * (K mod key_unit P)))) by apply sort_by_sorted.
  rewrite (over_perm _ _ _ (sort_by_perm _ _)), <- (Z.add_0_l (_ + _)),
    <- (Z.mul_0_r (K / key_unit P)) at 1.
  replace (K / key_unit P * 0) with (K / key_unit P * sum_over snd weights) by now rewrite balanced.
  rewrite <- over_scale, <- !over_add. apply over_le.
  intros [c w] [Hc status]%known%(seats_hold A C case). unfold tie_order. cbn [fst snd] in *.
  specialize (between c Hc). rewrite status in between. unfold final_key, key_at in between.
  pose proof (ranks_within_unit P A c Hc).
  pose proof (Z.div_mod K (key_unit P) ltac:(lia)).
  pose proof (Z.mod_pos_bound K (key_unit P) ltac:(lia)).
  set (T := K / key_unit P) in *. set (last_rank := K mod key_unit P) in *. clearbody T last_rank.
  clear known. destruct (Z.ltb_spec 0 w); cbn [when]; destruct (_ <=? _) eqn:order; cbn [when].
  - assert (T + 1 <= final A c) by nia. nia.
  - assert (T <= final A c) by nia. nia.
  - assert (final A c <= T) by nia. nia.
  - assert (final A c <= T - 1) by nia. nia.
Qed.

(** * The splits above the leaf *)

(** A bound on a candidate's key is one on their total, which is a whole number. *)
Definition cutoff_part (P : problem) (C : edit_case) (entry : Z * candidate * Z) :
  option (Z * inequality) :=
  let '(at_depth, c, w) := entry in
  match split_at (path C) at_depth with
  | Some (CutoffSplit at_most, second) =>
      let total := (at_most - rank P c) / key_unit P in
      if require (0 <? w) "a split's weight is not positive"
         && require (assumed C second c) "a leaf weighs a candidate whose seat is open, or wrongly"
      then Some (w, if second
      then of_totals [(c, 1)] (total + 1) else of_totals [(c, -1)] (- total))
      else None
  | _ => refuse "a leaf uses a cutoff that is not above it"
  end.

Definition count_part (C : edit_case) (entry : Z * Z) : option (Z * inequality) :=
  let '(at_depth, w) := entry in
  match split_at (path C) at_depth with
  | Some (CountSplit removed placed at_most, second) =>
      if require (0 <? w) "a split's weight is not positive"
      then Some (if second then (w, count_at_least removed placed (at_most + 1))
                 else (- w, count_at_least removed placed at_most))
      else None
  | _ => refuse "a leaf uses a count that is not above it"
  end.

Definition part_holds {P} (A : attack P) (part : Z * inequality) : Prop :=
  0 <= fst part * slack A (snd part).

Lemma cutoff_part_holds {P} (A : attack P) C entry part :
  lies_in A C -> cutoff_part P C entry = Some part -> part_holds A part.
Proof.
  intros case. destruct entry as [[at_depth c] w]. unfold cutoff_part, require.
  destruct (split_at _ _) as [[[] second]|] eqn:found; try easy.
  destruct (_ && _) eqn:checked; [intros [= <-]|easy].
  apply andb_prop in checked as [? [Hc status]%(seats_hold A C case)].
  pose proof (split_at_holds A _ _ _ _ (path_holds A C case) found c Hc status) as bound.
  pose proof (ranks_within_unit P A c Hc). unfold final_key, key_at in bound.
  apply Z.mul_nonneg_nonneg; [simpl; lia|].
  destruct second; cbn [snd]; rewrite slack_of_totals, weigh_cons; change (weigh _ []) with 0.
  - pose proof (Z.div_lt_upper_bound (at_most - rank P c) (key_unit P) (final A c)). lia.
  - pose proof (Z.div_le_lower_bound (at_most - rank P c) (key_unit P) (final A c)). lia.
Qed.

Lemma count_part_holds {P} (A : attack P) C entry part :
  lies_in A C -> count_part C entry = Some part -> part_holds A part.
Proof.
  intros case. destruct entry as [at_depth w]. unfold count_part, require.
  destruct (split_at _ _) as [[[] second]|] eqn:found; try easy.
  destruct (Z.ltb_spec 0 w); [intros [= <-]|easy].
  apply (split_at_holds A _ _ _ _ (path_holds A C case)) in found.
  unfold part_holds. destruct second; simpl in *; unfold slack, kind_weight in *; simpl in *.
  - apply Z.mul_nonneg_nonneg; lia.
  - apply Z.mul_nonpos_nonpos; lia.
Qed.

(** * All of a leaf's inequalities *)

Definition leaf_sum (P : problem) (R : rivals) (C : edit_case) (leaf : weights_leaf) :
  option inequality :=
  match weighed_totals P C (total_weights leaf),
        all_of (cutoff_part P C) (cutoff_weights leaf),
        all_of (count_part C) (count_weights leaf),
        match about_rivals leaf with Some t => rival_sum P R C t | None => Some
            (of_totals [] 0) end with
  | Some of_seats, Some cutoffs, Some counts, Some of_rivals =>
      Some (add_up ((1, of_seats) :: cutoffs ++ counts) of_rivals)
  | _, _, _, _ => None
  end.

Theorem leaf_sum_holds {P} (A : attack P) R C leaf I :
  rivals_hold A R -> lies_in A C -> leaf_sum P R C leaf = Some I -> 0 <= slack A I.
Proof.
  intros hold case. unfold leaf_sum.
  destruct (weighed_totals _ _ _) as [of_seats|] eqn:seats; [|easy].
  destruct (all_of (cutoff_part P C) _) as [cutoffs|] eqn:from_cutoffs; [|easy].
  destruct (all_of (count_part C) _) as [counts|] eqn:from_counts; [|easy].
  destruct (match about_rivals leaf with Some _ => _ | None => _ end) as [of_rivals|] eqn:rows;
    [|easy].
  set (parts := _ :: _). enough (0 <= slack A (add_up parts of_rivals)) by congruence.
  rewrite slack_add_up. apply Z.add_nonneg_nonneg.
  - destruct (about_rivals leaf); [now apply (rival_sum_holds A R C hold case) in rows|].
    injection rows as <-. now rewrite slack_of_totals.
  - apply over_nonneg. intros part [<-|[H|H]%in_app_or].
    + apply (weighed_totals_hold A) in seats; [cbn [fst snd]; lia|easy].
    + apply (all_of_some _ _ _ from_cutoffs) in H as [entry H].
      now apply (cutoff_part_holds A C entry).
    + apply (all_of_some _ _ _ from_counts) in H as [entry H].
      now apply (count_part_holds A C entry).
Qed.

(** * The leaf *)

(** If the leaf closes its case, give back the memory for the next. *)
Definition weights_close (P : problem) (R : rivals) (C : edit_case) (leaf : weights_leaf)
    (known : memory) :=
  match leaf_sum P R C leaf with
  | Some sum_ =>
      match most_of P known sum_ (place_prices leaf) with
      | Some (most, known) =>
          if require (most <? need sum_) "the weights leave room for the coalition"
          then Some known else None
      | None => None
      end
  | None => None
  end.

Theorem weights_sound {P} (A : attack P) R C leaf known :
  rivals_hold A R -> remembers_right P known -> lies_in A C ->
  weights_close P R C leaf known = None.
Proof.
  intros hold right case. unfold weights_close, require.
  destruct (leaf_sum _ _ _ _) as [I|] eqn:summed; [|easy].
  apply (leaf_sum_holds A) in summed; [|easy..].
  destruct (most_of _ _ _ _) as [[most ?]|] eqn:bounded; [|easy].
  apply (most_of_sound A) in bounded; [|easy].
  simpl in bounded. destruct (Z.ltb_spec most (need I)); [lia|easy].
Qed.

Theorem weights_remember_right P R C leaf known next :
  remembers_right P known -> weights_close P R C leaf known = Some next -> remembers_right P next.
Proof.
  intros right. unfold weights_close, most_of, require.
  destruct (leaf_sum _ _ _ _) as [I|]; [|easy].
  pose proof (proj2 (recall_right P known (named_weights I) right)). destruct (recall _ _ _).
  destruct (negb _); [easy|].
  destruct (place_prices leaf);
    [destruct (_ && _)|destruct (on_places I), (on_kinds I), (on_each_kind I)];
    try easy; destruct (_ <? _); now intros [= <-].
Qed.
