(** What an election is, and what a certificate claims about one.

    This is the only file of the proofs that has to be read. Sound.v shows that whenever the
    checker accepts, the election is [valid] and each of the claims [holds].

    [nat] is 0, 1, 2, ... and [Z] is all the integers. Neither can overflow. In [nth c l 0],
    [hd 0 l] and [last l 0], the 0 is the value if the list is too short. [=?] and [<?] are tests
    that give true or false, and [(a | b)] says that a divides b.

    Points and scores are integers: fractions are first multiplied by one common number. The
    highest total is best: where the lowest wins, all numbers are first negated. *)

From Coq Require Export Bool List Permutation ZArith.
Export ListNotations.
Open Scope Z_scope.

Definition sum (numbers : list Z) : Z := fold_right Z.add 0 numbers.

(** * Ballots, and what they are worth *)

Notation candidate := nat (only parsing). (* numbered from 0 *)
Definition among (group : list candidate) (c : candidate) : bool := existsb (Nat.eqb c) group.

Inductive ballot :=
| Ranking (groups : list (list candidate)) (* best first; those in one group are tied *)
| Marks (values : list Z).                 (* a number for each candidate, added as it stands *)

(** [points] are for the first place, the second, and so on. Candidates whom a ballot leaves out
    tie for the last places, or get no points. [ties] is about equal ranks on one ballot. A tie
    in the totals is another matter: see [tie_break]. *)
Inductive equal_ranks := Low | Average | High.
Inductive unranked_rule := Last | Zero.
Record rule := { points : list Z; ties : equal_ranks; unranked : unranked_rule }.

(** What each of a tied group gets, if the places that it spans have the points [span]. *)
Definition share (t : equal_ranks) (span : list Z) : Z :=
  match t with
  | Low => last span 0
  | Average => sum span / Z.of_nat (length span)
  | High => hd 0 span
  end.

(** Each group in turn takes as many of the [free] places as it has members. Under the points
    3, 2, 1, 0 and [Low], the groups [[0]; [1; 2]] give the four candidates 3, 1, 1 and 0. *)
Fixpoint earned (r : rule) (free : list Z) (groups : list (list candidate)) (c : candidate) : Z :=
  match groups with
  | [] => match unranked r with Last => share (ties r) free | Zero => 0 end
  | group :: later =>
      if among group c then share (ties r) (firstn (length group) free)
      else earned r (skipn (length group) free) later c
  end.

Definition worth (r : rule) (b : ballot) (c : candidate) : Z :=
  match b with Ranking groups => earned r (points r) groups c | Marks values => nth c values 0 end.

Definition tally (r : rule) (ballots : list ballot) (c : candidate) : Z :=
  sum (map (fun b => worth r b c) ballots).

(** * An election *)

Record election := {
  scores : list Z;                       (* the honest totals, one for each candidate *)
  scoring : rule;
  profile : option (list (nat * ballot)) (* the honest ballots with their counts, if known *)
}.

Definition size (e : election) : nat := length (scores e).
Definition candidates (e : election) : list candidate := seq 0 (size e).
Definition score (e : election) (c : candidate) : Z := nth c (scores e) 0.
Definition how_many (e : election) (test : candidate -> bool) : nat :=
  length (filter test (candidates e)).

Definition one_by_one {A} (counted : list (nat * A)) : list A :=
  flat_map (fun '(count, item) => repeat item count) counted.
Definition honest (e : election) : list ballot :=
  match profile e with Some counted => one_by_one counted | None => [] end.

Definition distinct_candidates (e : election) (named : list candidate) : Prop :=
  NoDup named /\ forall c, In c named -> (c < size e)%nat.

(** No average that a ranking calls for is rounded. *)
Fixpoint no_rounding (r : rule) (free : list Z) (groups : list (list candidate)) : Prop :=
  let exact span := ties r = Average -> (Z.of_nat (length span) | sum span) in
  match groups with
  | [] => unranked r = Last -> exact free
  | group :: later =>
      exact (firstn (length group) free) /\ no_rounding r (skipn (length group) free) later
  end.

(** Marks are counted only under a rule that has no points, so they never mix with rankings. *)
Definition countable (e : election) (r : rule) (b : ballot) : Prop :=
  match b with
  | Ranking groups =>
      length (points r) = size e /\ distinct_candidates e (concat groups) /\
      no_rounding r (points r) groups
  | Marks values => length values = size e /\ points r = []
  end.

(** The points never rise. *)
Definition falling (ladder : list Z) : Prop :=
  forall i j, (i <= j < length ladder)%nat -> nth j ladder 0 <= nth i ladder 0.

(** If the honest ballots are known, the scores are their tally. If not, they are taken as given. *)
Definition valid (e : election) : Prop :=
  falling (points (scoring e)) /\
  (profile e <> None ->
   Forall (countable e (scoring e)) (honest e) /\
   scores e = map (tally (scoring e) (honest e)) (candidates e)).

(** * What a coalition can do *)

(** A bloc is some voters whose ballots carry the same points. Any weight is in those points. *)
Inductive coalition :=
| Adds (blocs : list (nat * list Z)) (* adds one ballot for each member of each bloc *)
| Changes (m : nat)                  (* replaces at most m honest ballots *)
| Deletes (m : nat).                 (* removes at most m *)

(** A coalition's ballot has no equal ranks, so no claim covers a coalition that casts them.
    It ranks everyone, unless it may stop early. *)
Definition castable (e : election) (stop_early : bool) (order : list candidate) : Prop :=
  distinct_candidates e order /\ (stop_early = false -> length order = size e).

Definition cast (e : election) (own_points : list Z) (order : list candidate) : candidate -> Z :=
  earned (scoring e) own_points (map (fun c => [c]) order).

(** The coalition [who] can bring about the final totals [total]. Each honest ballot is either
    [removed] or [kept]. Each of the [added] ballots is its points and its order. *)
Definition outcome (e : election) (stop_early : bool) (who : coalition) (total : candidate -> Z) :=
  exists (removed kept : list ballot) (added : list (list Z * list candidate)),
    Permutation (honest e) (removed ++ kept) /\
    Forall (castable e stop_early) (map snd added) /\
    match who with
    | Adds blocs => removed = [] /\ map fst added = one_by_one blocs
    | Changes m =>
        (length removed <= m)%nat /\ map fst added = repeat (points (scoring e)) (length removed)
    | Deletes m => (length removed <= m)%nat /\ added = []
    end /\
    forall c, (c < size e)%nat ->
      total c = score e c - tally (scoring e) removed c
                + sum (map (fun '(own_points, order) => cast e own_points order c) added).

(** * Who is seated *)

(** [seated] picks k candidates, and leaves out nobody with a higher total than one of them. *)
Definition top_committee (e : election) (k : nat) (total : candidate -> Z) seated : Prop :=
  how_many e seated = k /\
  forall a b, (a < size e)%nat -> (b < size e)%nat ->
    seated a = true -> seated b = false -> total b <= total a.

(** The top committee with the lowest indices: those who have fewer than k others ahead. *)
Definition elected (e : election) (k : nat) (total : candidate -> Z) (c : candidate) : bool :=
  (how_many e (fun d => (total c <? total d)%Z || (total c =? total d)%Z && (d <? c)) <? k)%nat.

Definition winner (e : election) (k : nat) : candidate -> bool := elected e k (score e).

(** Tied candidates share the better place, so a place of k or better need not be a seat. *)
Definition place (e : election) (total : candidate -> Z) (c : candidate) : nat :=
  1 + how_many e (fun d => total c <? total d).

(** * What a coalition wants *)

Inductive aim :=
| Level (outsiders : nat)                              (* seat so many non-winners, or more *)
| Goal (seat remove : list candidate) (strong : bool). (* if strong, no other seat may change *)

Definition meets (e : election) (k : nat) (a : aim) (seated : candidate -> bool) : Prop :=
  match a with
  | Level l => (l <= how_many e (fun c => seated c && negb (winner e k c)))%nat
  | Goal seat remove strong =>
      forall c, (c < size e)%nat ->
        (In c seat -> seated c = true) /\ (In c remove -> seated c = false) /\
        (strong = true -> ~ In c seat -> ~ In c remove -> seated c = winner e k c)
  end.

(** Under [Against], an aim must be met however ties in the totals are broken, so "cannot" means
    "cannot make sure". Under [Favour], one way to break them is enough. Under [Index], the lower
    index wins. With [truncate], the coalition's ballots may stop early. *)
Inductive tie_break := Against | Index | Favour.
Record terms := { seats : nat; final_ties : tie_break; truncate : bool }.

Definition achieves (e : election) (t : terms) (a : aim) (total : candidate -> Z) : Prop :=
  let k := seats t in
  match final_ties t with
  | Against => forall seated, top_committee e k total seated -> meets e k a seated
  | Favour => exists seated, top_committee e k total seated /\ meets e k a seated
  | Index => meets e k a (elected e k total)
  end.

Definition can (e : election) (t : terms) (who : coalition) (a : aim) : Prop :=
  exists total, outcome e (truncate t) who total /\ achieves e t a total.

(** * Claims *)

(** An action is a kind of coalition. [voters] makes it one of m voters like the honest ones. *)
Inductive action := Add | Change | Delete.

Definition voters (e : election) (act : action) (m : nat) : coalition :=
  match act with
  | Add => Adds [(m, points (scoring e))]
  | Change => Changes m
  | Delete => Deletes m
  end.

Inductive claim :=
(* These are the honest winners. *)
| Winners (k : nat) (named : list candidate)
(* The most winners that this coalition can force out is between the two bounds. *)
| ForcedOut (t : terms) (who : coalition) (lower upper : nat) (final_scores : list Z)
(* Fewer than [lower] voters cannot achieve the aim, and [upper] can. *)
| Margin (t : terms) (act : action) (a : aim) (lower : nat) (upper : option nat)
(* No number of voters can. *)
| Impossible (t : terms) (act : action) (a : aim)
(* Candidate c is in place [now]. The best place that at most m voters can give c lies between two
   bounds, and so does the worst. As 1 is best, [best_upper] and [worst_lower] are reached, and
   nothing outside [best_lower] to [worst_upper] is. *)
| Places (stop_early : bool) (act : action) (m : nat) (c : candidate) (now : nat)
         (best worst : nat * nat)
(* Counted by another rule, the honest ballots seat these. *)
| OtherCount (r : rule) (k : nat) (named : list candidate).

(** Where this says that a coalition can, it says that some ballots exist, and not which. *)
Definition is_so (e : election) (stated : claim) : Prop :=
  match stated with
  | Winners k named => Permutation named (filter (winner e k) (candidates e))
  | ForcedOut t who lower upper final_scores =>
      let total c := nth c final_scores 0 in
      length final_scores = size e /\
      outcome e (truncate t) who total /\ achieves e t (Level lower) total /\
      forall l, can e t who (Level l) -> (l <= upper)%nat
  | Margin t act a lower upper =>
      (forall m, can e t (voters e act m) a -> (lower <= m)%nat) /\
      (forall m, upper = Some m -> can e t (voters e act m) a)
  | Impossible t act a => forall m, ~ can e t (voters e act m) a
  | Places stop_early act m c now (best_lower, best_upper) (worst_lower, worst_upper) =>
      let reachable p := exists n total,
        (n <= m)%nat /\ outcome e stop_early (voters e act n) total /\ place e total c = p in
      place e (score e) c = now /\ reachable best_upper /\ reachable worst_lower /\
      forall p, reachable p -> (best_lower <= p <= worst_upper)%nat
  | OtherCount r k named =>
      Permutation named (filter (elected e k (tally r (honest e))) (candidates e))
  end.

(** * No claim may be so merely because its question is senseless *)

Definition proper_points (e : election) (own_points : list Z) : Prop :=
  length own_points = size e /\ falling own_points.

(** Ballots are cast only in an election by rankings, with no average that could be rounded. They
    are taken out only where the honest ones are known. The coalition's size plays no part, so
    [makes_sense] asks this of 0 voters where a claim is about every size. *)
Definition askable (e : election) (stop_early : bool) (who : coalition) : Prop :=
  let usable own_points :=
    proper_points e own_points /\
    (stop_early = true -> ties (scoring e) = Average -> unranked (scoring e) = Zero) in
  match who with
  | Adds blocs => length (points (scoring e)) = size e /\ Forall usable (map snd blocs)
  | Changes _ => profile e <> None /\ usable (points (scoring e))
  | Deletes _ => profile e <> None
  end.

(** Some committee meets the aim, and the honest winners do not. *)
Definition proper_aim (e : election) (k : nat) (a : aim) : Prop :=
  let can_change_hands seats := (1 <= seats <= Nat.min k (size e - k))%nat in
  match a with
  | Level l => can_change_hands l
  | Goal seat remove strong =>
      distinct_candidates e (seat ++ remove) /\
      (forall c, In c seat -> winner e k c = false) /\
      (forall c, In c remove -> winner e k c = true) /\
      can_change_hands (Nat.max (length seat) (length remove)) /\
      (strong = true -> length seat = length remove)
  end.

Definition makes_sense (e : election) (stated : claim) : Prop :=
  let proper_seats k := (0 < k < size e)%nat in
  match stated with
  | Winners k _ => proper_seats k
  | ForcedOut t who _ _ _ => proper_seats (seats t) /\ askable e (truncate t) who
  | Margin t act a _ _ | Impossible t act a =>
      proper_seats (seats t) /\ askable e (truncate t) (voters e act 0) /\ proper_aim e (seats t) a
  | Places stop_early act m c _ _ _ => (c < size e)%nat /\ askable e stop_early (voters e act m)
  | OtherCount r k _ =>
      proper_seats k /\ profile e <> None /\ proper_points e (points r) /\
      Forall (countable e r) (honest e)
  end.

Definition holds (e : election) (stated : claim) : Prop := makes_sense e stated /\ is_so e stated.
