(** An edit that meets its aim, in the units of a proof about edits.

    Every rule is proven about an [attack], and Totals.v shows that each successful edit of
    Spec.v gives one. A kind is a distinct honest ballot, numbered from 0. *)

From Unseat Require Export Budget Question Table Edits.Sums.

(** What the checker knows of the honest ballots and the rule. *)
Record totals := {
  candidate_count : nat;
  kind_count : nat;
  kinds : list nat;               (* 0, 1, ..., kept to spare making the list again *)
  copies : nat -> Z;              (* how many voters cast a kind *)
  gives : nat -> candidate -> Z;  (* what a kind gives a candidate *)
  honest_total : candidate -> Z;
  rung : nat -> Z;                (* what a place on a cast ballot gives; those left off get 0 *)
  swing : Z                       (* the most by which one ballot favours one over another *)
}.

Record problem := {
  units :> totals;
  asked :> question;
  replaces : bool;                (* the ballots are changed, not deleted *)
  stops_early : bool;
  edit_limit : Z;                 (* m *)
  key_unit : Z                    (* above every tie rank *)
}.

Definition everyone (T : totals) : list candidate := seq 0 (candidate_count T).

Lemma in_everyone T c : In c (everyone T) <-> (c < candidate_count T)%nat.
Proof. unfold everyone. rewrite in_seq. lia. Qed.

(** A cast ballot puts everyone in order, and leaves off all but the first [ranked]. *)
Record new_ballot := { position : candidate -> nat; ranked : nat }.

Definition at_place (b : new_ballot) (value : nat -> Z) (c : candidate) : Z :=
  when (position b c <? ranked b)%nat (value (position b c)).

Record legal (P : problem) (b : new_ballot) : Prop := {
  has_a_place : forall c, (c < candidate_count P -> position b c < candidate_count P)%nat;
  no_shared_place : forall c d, (c < candidate_count P)%nat -> (d < candidate_count P)%nat ->
    position b c = position b d -> c = d;
  is_complete : stops_early P = false -> ranked b = candidate_count P;
  rungs_fall : forall p p', (p <= p' < candidate_count P)%nat -> 0 <= rung P p' <= rung P p;
  rungs_within_swing : forall p, (p < candidate_count P)%nat -> rung P p <= swing P
}.

Definition total_after (T : totals) (taken : nat -> Z) (new : list new_ballot) (c : candidate) :
  Z :=
  honest_total T c - sum_over (fun i => taken i * gives T i c) (kinds T)
  + sum_over (fun b => at_place b (rung T) c) new.

Record attack (P : problem) := {
  taken : nat -> Z;               (* how many ballots of a kind are taken out *)
  replacements : list new_ballot;
  is_seated : candidate -> bool;

  kinds_numbered : kinds P = seq 0 (kind_count P);
  taken_were_cast : forall i, In i (kinds P) -> 0 <= taken i <= copies P i;
  within_limit : sum_over taken (kinds P) <= edit_limit P;
  one_for_one : len replacements = when (replaces P) (sum_over taken (kinds P));
  replacements_legal : forall b, In b replacements -> legal P b;
  swing_nonneg : 0 <= swing P;
  kinds_within_swing : forall i c d, In i (kinds P) ->
    (c < candidate_count P)%nat -> (d < candidate_count P)%nat ->
    gives P i c - gives P i d <= swing P;
  ranks_within_unit : forall c, (c < candidate_count P)%nat -> 0 <= rank P c < key_unit P;

  seats_filled : number_of is_seated (everyone P) = Z.of_nat (committee_size P);
  seated_lead : forall s u, (s < candidate_count P)%nat -> (u < candidate_count P)%nat ->
    is_seated s = true -> is_seated u = false ->
    when (rank P s <? rank P u) 1
    <= total_after P taken replacements s - total_after P taken replacements u;
  inside_seated : forall c, In c (inside P) -> (c < candidate_count P)%nat /\ is_seated c = true;
  outside_unseated : forall c, In c (outside P) ->
  (c < candidate_count P)%nat /\ is_seated c = false;
  level_reached : Z.of_nat (level P)
  <= number_of (fun c => is_seated c && is_outsider P c) (everyone P)
}.
Arguments taken {P}.
Arguments replacements {P}.
Arguments is_seated {P}.

Definition final {P} (A : attack P) : candidate -> Z := total_after P (taken A) (replacements A).

(** A candidate's key orders them by total, and then by tie rank. *)
Definition key_at (P : problem) (total : Z) (c : candidate) : Z := key_unit P * total + rank P c.
Definition final_key {P} (A : attack P) (c : candidate) : Z := key_at P (final A c) c.

Lemma seated_keys_lead {P} (A : attack P) s u :
  (s < candidate_count P)%nat -> (u < candidate_count P)%nat ->
  is_seated A s = true -> is_seated A u = false -> final_key A u <= final_key A s.
Proof.
  intros Hs Hu seated unseated. pose proof (seated_lead P A s u Hs Hu seated unseated) as lead.
  pose proof (ranks_within_unit P A s Hs). pose proof (ranks_within_unit P A u Hu).
  unfold final_key, key_at, final. destruct (Z.ltb_spec (rank P s) (rank P u)); simpl in lead; nia.
Qed.

(** If no replacement adds more than [best], then together they add at most that for each edit. *)
Lemma replacements_bound {P} (A : attack P) (adds : new_ballot -> Z) best :
  (replaces P = true -> forall b, legal P b -> adds b <= best) ->
  sum_over adds (replacements A) <= when (replaces P) best * sum_over (taken A) (kinds P).
Proof.
  intros bound. pose proof (one_for_one P A) as many. destruct (replaces P); simpl in *.
  - rewrite <- many, <- over_const. apply over_le. intros b Hb.
    now apply bound, (replacements_legal P A).
  - rewrite len_length in many. now destruct (replacements A).
Qed.
