(** Checking that a claim's question makes sense, before looking at its answer. *)

From Unseat Require Export Recount Added.Spread.

(** * The honest winners *)

Definition winner_table (e : election) (k : nat) : table (list unit) :=
  spend (5 * Z.of_nat (size e)) (fun _ => elect (size e) k (get 0 (table_of (scores e)))).

Lemma winner_table_tells e k :
  (k <= size e)%nat -> tells_winners e k (is_member (winner_table e k)).
Proof. intros Hk. split; [easy|]. intros c. now apply elect_spec. Qed.

(** * The coalition *)

Definition has_ballots (e : election) : bool :=
  require (if profile e then true else false) "the honest ballots are missing".

Definition is_askable (e : election) (may_stop : bool) (who : coalition) : bool :=
  let provable := is_provable (size e) (scoring e) may_stop in
  let by_rankings (_ : unit) :=
    require (length (points (scoring e)) =? size e)%nat "summed marks can only be deleted" in
  match who with
  | Adds blocs => by_rankings tt && forallb provable (map snd blocs)
  | Changes _ => has_ballots e && by_rankings tt && provable (points (scoring e))
  | Deletes _ => has_ballots e
  end.

Lemma has_ballots_sound e : has_ballots e = true -> profile e <> None.
Proof. unfold has_ballots. now destruct (profile e). Qed.

Lemma is_provable_sound e r may_stop own : is_provable (size e) r may_stop own = true ->
  proper_points e own /\ (may_stop = true -> ties r = Average -> unranked r = Zero).
Proof.
  unfold is_provable. intros H. passed H.
  split; [split; [now apply Nat.eqb_eq|now apply is_falling_sound]|].
  intros -> T. rewrite T in H0. now destruct (unranked r).
Qed.

Lemma is_askable_sound e may_stop who : is_askable e may_stop who = true -> askable e may_stop who.
Proof.
  destruct who; simpl; intros H; passed H; [|auto using has_ballots_sound, is_provable_sound ..].
  split; [now apply Nat.eqb_eq|]. rewrite forallb_forall in H0. apply Forall_forall.
  auto using is_provable_sound.
Qed.

Lemma is_askable_any_size e may_stop act m m' :
  is_askable e may_stop (voters e act m) = is_askable e may_stop (voters e act m').
Proof. now destruct act. Qed.

Lemma askable_add e may_stop m : is_askable e may_stop (voters e Add m) = true ->
  is_provable (size e) (scoring e) may_stop (points (scoring e)) = true.
Proof. now intros [_ [H _]%andb_prop]%andb_prop. Qed.

(** * The seats and the aim *)

Definition are_proper_seats (e : election) (k : nat) : bool :=
  require ((0 <? k) && (k <? size e))%nat "k is out of range".

Lemma are_proper_seats_sound e k : are_proper_seats e k = true -> (0 < k < size e)%nat.
Proof. now intros [?%Nat.ltb_lt ?%Nat.ltb_lt]%andb_prop. Qed.

Definition is_proper_aim (e : election) (k : nat) (a : aim) : bool :=
  let in_range n :=
    require ((1 <=? n) && (n <=? Nat.min k (size e - k)))%nat "the aim is out of range" in
  match a with
  | Level l => in_range l
  | Goal seat remove strong =>
      let won := is_member (winner_table e k) in
      require (are_distinct (size e) (seat ++ remove))
              "a goal lists an unknown candidate, or one twice"
      && require (forallb (fun c => negb (won c)) seat) "a goal seats a candidate who has a seat"
      && require (forallb won remove) "a goal removes a candidate who has no seat"
      && require (negb strong || (length seat =? length remove)%nat)
                 "a strong goal must seat as many as it removes"
      && in_range (Nat.max (length seat) (length remove))
  end.

Lemma is_proper_aim_sound e k a :
  (k <= size e)%nat -> is_proper_aim e k a = true -> proper_aim e k a.
Proof.
  intros [_ Won]%winner_table_tells H. destruct a as [l|seat remove strong].
  { now apply andb_prop in H as [?%Nat.leb_le ?%Nat.leb_le]. }
  unfold is_proper_aim in H. passed H. apply are_distinct_sound in H.
  apply andb_prop in H0 as [?%Nat.leb_le ?%Nat.leb_le]. rewrite forallb_forall in H2, H3.
  split; [easy|]. destruct H as [_ Known]. repeat split; try assumption.
  - intros c Hc. rewrite <- Won by auto with datatypes. now apply negb_true_iff, H3.
  - intros c Hc. rewrite <- Won by auto with datatypes. now apply H2.
  - intros ->. now apply Nat.eqb_eq.
Qed.

(** * A whole claim *)

Definition is_sensible (e : election) (stated : claim) : bool :=
  match stated with
  | Winners k _ => are_proper_seats e k
  | ForcedOut t who _ _ _ => are_proper_seats e (seats t) && is_askable e (truncate t) who
  | Margin t act a _ _ | Impossible t act a =>
      are_proper_seats e (seats t) && is_askable e (truncate t) (voters e act 0)
      && is_proper_aim e (seats t) a
  | Places may_stop act m c _ _ _ =>
      require (c <? size e)%nat "the candidate is unknown" && is_askable e may_stop (voters e act m)
  | OtherCount r k _ =>
      are_proper_seats e k && has_ballots e && is_provable (size e) r false (points r)
      && are_countable (size e) r (profile_lines e)
  end.

Theorem is_sensible_sound e stated : is_sensible e stated = true -> makes_sense e stated.
Proof.
  destruct stated; cbn [is_sensible makes_sense]; intros H; passed H;
    try apply are_proper_seats_sound in H.
  1-2: auto using is_askable_sound.
  1-2: split; [easy|]; split; [now apply is_askable_sound|apply is_proper_aim_sound; [lia|easy]].
  - split; [now apply Nat.ltb_lt|now apply is_askable_sound].
  - apply is_provable_sound in H1 as [? _]. auto using has_ballots_sound, are_countable_sound.
Qed.
