(** What a refutation is about, once the tie-break has been turned into a rank for each
    candidate. Aims.v gets here from the definitions. Added/ and Edits/ go on from here. *)

From Unseat Require Import Spec Table.

Record question := {
  committee_size : nat;
  rank : candidate -> Z;            (* of two equal totals, the higher rank wins *)
  inside : list candidate;          (* these must be seated, *)
  outside : list candidate;         (* these must not, *)
  is_outsider : candidate -> bool;
  level : nat                       (* and at least so many outsiders must be; 0 for a goal *)
}.

(** [seated] is a top committee that respects the ranks, and gives what the question asks. *)
Record answers (e : election) (q : question) (total : candidate -> Z)
    (seated : candidate -> bool) := {
  fills_the_seats : how_many e seated = committee_size q;
  respects_ranks : forall a b, (a < size e)%nat -> (b < size e)%nat ->
    seated a = true -> seated b = false ->
    total b < total a \/ total b = total a /\ rank q b <= rank q a;
  seats_inside : forall c, In c (inside q) -> (c < size e)%nat /\ seated c = true;
  unseats_outside : forall c, In c (outside q) -> (c < size e)%nat /\ seated c = false;
  reaches_level : (level q <= how_many e (fun c => seated c && is_outsider q c))%nat
}.

Definition refuted (e : election) (stop_early : bool) (who : coalition) (q : question) : Prop :=
  forall total seated, outcome e stop_early who total -> ~ answers e q total seated.

(** A kind is a line of the profile: its count, and what its ballot gives each candidate. *)
Definition kinds_of (e : election) (kinds : list (nat * table Z)) : Prop :=
  exists counted, profile e = Some counted /\
    Forall2 (fun line kind => fst kind = fst line /\
               forall c, (c < size e)%nat -> get 0 (snd kind) c = worth (scoring e) (snd line) c)
            counted kinds.
