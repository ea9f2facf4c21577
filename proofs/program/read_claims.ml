(* Reading a certificate as Spec.v's claims, each with its evidence.

   What is printed comes from the claims that are checked. So a mistake here cannot make the
   program print a false claim, only one that the certificate did not mean. *)

open Json
open Read_proofs
module C = Checker

let statuses = [ "ok"; "timeout"; "too-large"; "unsupported"; "unavailable"; "crashed" ]
let word words = one_of (List.map (fun w -> (w, w)) words)
let size (instance : Read_election.t) = Z.of_int (List.length instance.election.scores)

(** A short answer is null unless the two bounds meet. *)
let require_answer key pairs lower upper =
  let meant = if lower = upper then lower else None in
  if field (nullable integer) key pairs <> meant then refuse "%S contradicts the bounds" key

let each_once what subjects =
  if List.compare_lengths (List.sort_uniq compare subjects) subjects <> 0 then
    refuse "%s is stated twice" what

let numbered what read key pairs =
  let one i json =
    let label = Printf.sprintf "in %s %d" what (i + 1) in
    Runtime.within label (fun () -> read label json)
  in
  List.mapi one (field (list Fun.id) key pairs)

let forced_out (instance : Read_election.t) pairs =
  let lower = field natural "lower" pairs and upper = field natural "upper" pairs in
  let most = Z.min instance.terms.seats (Z.sub (size instance) instance.terms.seats) in
  require (Z.leq lower upper && Z.leq upper most) "the bounds are out of range";
  require_answer "k_star" pairs (Some lower) (Some upper);
  ignore (optional (word statuses) "status" pairs);
  ignore (optional (word [ "exact"; "upper bound"; "lower bound" ]) "claim" pairs);
  ignore (field Fun.id "refutation" pairs);
  let final_scores = field (list integer) "final_scores" pairs in
  let next_level = (instance.m, instance.terms, C.Level (Z.succ upper)) in
  let refuted = if Z.equal upper most then None else Some next_level in
  let shown = moves instance instance.action pairs in
  ( C.ForcedOut (instance.terms, Read_election.coalition instance, lower, upper, final_scores),
    evidence "" { shown; against = against instance.action refuted pairs } )

let aim pairs =
  match optional natural "level" pairs with
  | Some level ->
      let is_absent key = not (List.mem_assoc key pairs) in
      require (List.for_all is_absent [ "seat"; "remove"; "strong" ])
        "a margin has both a level and names";
      C.Level level
  | None ->
      let named key = List.sort Z.compare (field (list natural) key pairs) in
      C.Goal (named "seat", named "remove", default false flag "strong" pairs)

let margin (instance : Read_election.t) label json =
  let allowed =
    [ "level"; "seat"; "remove"; "strong"; "m"; "lower"; "upper"; "status";
      "action"; "tie_break"; "truncate"; "ballots"; "removed"; "refutation" ]
  in
  let pairs = fields ~allowed json in
  let action = default instance.action Read_election.action "action" pairs in
  let t =
    { instance.terms with
      final_ties = default instance.terms.final_ties Read_election.tie_break "tie_break" pairs;
      truncate = default instance.terms.truncate flag "truncate" pairs }
  in
  let aim = aim pairs in
  let lower = field (nullable natural) "lower" pairs in
  let upper = field (nullable natural) "upper" pairs in
  require_answer "m" pairs lower upper;
  let status = default "ok" (word ("impossible" :: statuses)) "status" pairs in
  require ((status = "impossible") = (lower = None)) "the status contradicts the bounds";
  let is_empty key = List.mem (default `Null Fun.id key pairs) [ `Null; `List [] ] in
  require (upper <> None || (is_empty "ballots" && is_empty "removed"))
    "ballots stand under no claim";
  let shown = if upper = None then no_moves else moves instance action pairs in
  let claim, is_refuted =
    match (lower, upper) with
    | None, None -> (C.Impossible (t, action, aim), action <> C.Add)
    | None, Some _ -> refuse "the bounds cross"
    | Some lower, _ -> (C.Margin (t, action, aim, lower, upper), Z.sign lower > 0)
  in
  let too_few =
    match lower with
    | Some lower -> Z.pred lower
    | None -> C.total_count (C.profile_lines instance.election)
  in
  let against = against action (if is_refuted then Some (too_few, t, aim) else None) pairs in
  ((t, action, aim), (claim, evidence label { shown; against }))

let other_count (instance : Read_election.t) label json =
  let pairs = fields ~allowed:[ "points"; "ties"; "unranked"; "winners" ] json in
  require (not instance.summed) "summed marks have no other count";
  let points = field (Read_election.points (Z.to_int (size instance))) "points" pairs in
  let winners = field (list natural) "winners" pairs in
  ( C.OtherCount (Read_election.rule points pairs, instance.terms.seats, winners),
    evidence label no_proof )

let margins instance pairs =
  let subjects, claims = List.split (numbered "margin" (margin instance) "margins" pairs) in
  each_once "a margin" subjects;
  let says_something = function
    | C.Margin (_, _, _, lower, None), _ -> Z.sign lower > 0
    | _ -> true
  in
  require (List.exists says_something claims) "no margin claims anything";
  if not (List.mem_assoc "alternatives" pairs) then claims
  else claims @ numbered "alternative" (other_count instance) "alternatives" pairs

let places (instance : Read_election.t) label json =
  let pairs = fields ~allowed:[ "candidate"; "place"; "best"; "worst" ] json in
  let candidate = field natural "candidate" pairs in
  let extreme is_best json =
    let allowed = [ "place"; "lower"; "upper"; "ballots"; "removed"; "refutation" ] in
    let pairs = fields ~allowed json in
    let lower = field positive "lower" pairs and upper = field positive "upper" pairs in
    require (Z.leq lower upper && Z.leq upper (size instance)) "the bounds are out of range";
    require_answer "place" pairs (Some lower) (Some upper);
    ignore (field Fun.id "refutation" pairs);
    let is_the_end = if is_best then Z.equal lower Z.one else Z.equal upper (size instance) in
    let seats, final_ties, beyond =
      if is_best then (Z.pred lower, C.Favour, C.Goal ([ candidate ], [], false))
      else (upper, C.Against, C.Goal ([], [ candidate ], false))
    in
    let terms = { instance.terms with seats; final_ties } in
    let goal = if is_the_end then None else Some (instance.m, terms, beyond) in
    let shown = moves instance instance.action pairs in
    ((lower, upper), { C.shown; against = against instance.action goal pairs })
  in
  let best, first_proof = field (extreme true) "best" pairs in
  let worst, second_proof = field (extreme false) "worst" pairs in
  let now = field natural "place" pairs in
  ( candidate,
    ( C.Places (instance.terms.truncate, instance.action, instance.m, candidate, now, best, worst),
      evidence label first_proof ~second_proof ) )

let ranks instance pairs =
  let candidates, claims = List.split (numbered "entry" (places instance) "ranks" pairs) in
  require (candidates <> []) "no entry is listed";
  each_once "an entry" candidates;
  claims

let certificate json =
  let kind, keys =
    if has "margins" json then ("margins", [ "margins"; "alternatives" ])
    else if has "ranks" json then ("ranks", [ "ranks" ])
    else
      ( "certificate",
        [ "k_star"; "lower"; "upper"; "ballots"; "removed"; "refutation"; "final_scores";
          "solver"; "claim"; "status"; "detail"; "seconds" ] )
  in
  let pairs = fields ~allowed:([ "format"; "version"; "instance"; "rule" ] @ keys) json in
  Read_election.require_version ~newest:4 pairs;
  ignore (optional (word [ "unseat-" ^ kind ]) "format" pairs);
  let instance = field (Read_election.read ~has_seats:(kind <> "ranks")) "instance" pairs in
  require (kind = "certificate" || instance.blocs = None)
    "margins and places need a uniform coalition";
  let election = instance.election and k = instance.terms.seats in
  require (C.is_askable election instance.terms.truncate (Read_election.coalition instance))
    "the instance's own question cannot be asked";
  if kind = "ranks" then (instance, ranks instance pairs)
  else
    let winners =
      C.leaders (size instance) k (Runtime.get Z.zero (Array.of_list election.scores)) in
    let claims =
      if kind = "margins" then margins instance pairs else [ forced_out instance pairs ]
    in
    (instance, (C.Winners (k, winners), evidence "" no_proof) :: claims)
