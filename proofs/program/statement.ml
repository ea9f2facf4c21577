(* What was proven, in words. It is written from the values that the theorem is about. Trusted. *)

open Printf
module C = Checker

let number = Z.to_string
let listed show items = String.concat ", " (List.map show items)
let numbers = listed number

(** Quote a name, so that it can neither pass for the checker's words nor start a line. Latin,
    Greek and Cyrillic letters stand as they are, and any other byte beyond ASCII is spelt out. *)
let quoted name =
  let out = Buffer.create 48 and length = String.length name in
  let is_letter i =
    i + 1 < length && Char.code name.[i + 1] land 0xC0 = 0x80
    && match (name.[i], name.[i + 1]) with
       | '\xC7', '\x80' .. '\x83' | '\xCE', '\x80' .. '\x85' -> false (* strokes and bare accents *)
       | ('\xC3' .. '\xC9' | '\xCE' .. '\xD1'), _ -> true
       | _ -> false
  in
  let rec copy i =
    if i >= length then ()
    else if Buffer.length out >= 40 then Buffer.add_string out "..."
    else if is_letter i then (Buffer.add_substring out name i 2; copy (i + 2))
    else (
      (match name.[i] with
      | ' ' when i > 0 && name.[i - 1] = ' ' -> ()
      | ('\'' | '`') as c when i > 0 && String.contains "'`" name.[i - 1] ->
          bprintf out "\\x%02x" (Char.code c)
      | ('"' | '\\') as c -> bprintf out "\\%c" c
      | ' ' .. '~' as c -> Buffer.add_char out c
      | c -> bprintf out "\\x%02x" (Char.code c));
      copy (i + 1))
  in
  copy 0;
  sprintf "\"%s\"" (Buffer.contents out)

let name (instance : Read_election.t) c =
  match instance.names with
  | Some names -> sprintf "%s (#%s)" (quoted names.(Z.to_int c)) (number c)
  | None -> "#" ^ number c

let scoring (r : C.rule) =
  sprintf "tied candidates get the %s points of their places and unranked ones %s"
    (match r.ties with Low -> "lowest" | Average -> "average" | High -> "highest")
    (match r.unranked with Last -> "tie for last" | Zero -> "get no points")

let ballot (count, b) =
  let group tied = String.concat "=" (List.map (fun c -> "#" ^ number c) tied) in
  sprintf "  %s of: %s" (number count)
    (match b with
    | C.Ranking groups -> String.concat " > " (List.map group groups)
    | C.Marks values -> numbers values)

let election ~with_ballots (instance : Read_election.t) =
  let e = instance.election in
  let only_if condition line = if condition then [ line ] else [] in
  [ sprintf "Election: %d candidates, numbered from #0. The highest total is best."
      (List.length e.scores) ]
  @ only_if (not (Z.equal instance.scale Z.one))
      (sprintf "Its numbers are said to be %s times the real ones." (number instance.scale))
  @ only_if instance.negated "Its numbers are said to be the negatives of the real ones."
  @ (if instance.summed then [ "Points: each voter's numbers are added up." ]
     else
       [ sprintf "Points: %s." (numbers e.scoring.points);
         sprintf "Scoring: %s." (scoring e.scoring) ])
  @ [ sprintf "Honest scores: %s." (numbers e.scores) ]
  @ match e.profile with
    | None -> []
    | Some lines ->
        sprintf "Honest ballots: %s, which give those scores.%s" (number (C.total_count lines))
          (if with_ballots then "" else " --ballots lists them.")
        :: (if with_ballots then List.map ballot lines else [])

let ballots action may_stop =
  let length = if may_stop then "may stop early" else "rank every candidate" in
  match action with
  | C.Add -> sprintf "added ballots, which %s and have no equal ranks" length
  | C.Change -> sprintf "changed ballots, which %s and have no equal ranks" length
  | C.Delete -> "deleted ballots"

let conditions (t : C.terms) action =
  sprintf "With %s, where k = %s and final ties go %s:" (ballots action t.truncate) (number t.seats)
    (match t.final_ties with
    | Against -> "against the coalition"
    | Index -> "to the candidate listed first"
    | Favour -> "to the coalition")

let aim instance = function
  | C.Level l -> sprintf "force out %s of the winners" (number l)
  | C.Goal (seat, remove, strong) ->
      let part verb named = if named = [] then [] else [ verb ^ listed (name instance) named ] in
      let others = if strong then [ "change no other seat" ] else [] in
      String.concat " and " (part "seat " seat @ part "force out " remove @ others)

let between (lower, upper) =
  if Z.equal lower upper then "exactly " ^ number lower
  else sprintf "between %s and %s" (number lower) (number upper)

(** A claim is a heading, which the next claim may share, and some lines. *)
let claim instance : C.claim -> string * string list = function
  | Winners (k, named) ->
      ( sprintf "The winners for k = %s, with ties to the candidate listed first: %s."
          (number k) (listed (name instance) named),
        [] )
  | ForcedOut (t, who, lower, upper, final_scores) ->
      let bloc (count, points) =
        sprintf "%s (with the points %s)" (number count) (numbers points) in
      let action, voters =
        match who with
        | Adds [ (m, points) ] when points = instance.election.scoring.points -> (C.Add, number m)
        | Adds blocs -> (C.Add, String.concat " and " (List.map bloc blocs))
        | Changes m -> (C.Change, "at most " ^ number m)
        | Deletes m -> (C.Delete, "at most " ^ number m)
      in
      ( conditions t action,
        [ sprintf "the most winners that a coalition of %s can force out: %s"
            voters (between (lower, upper));
          sprintf "it can bring about the totals %s, which force out %s"
            (numbers final_scores) (number lower) ] )
  | Margin (t, action, a, lower, upper) ->
      let size =
        match upper with
        | Some upper -> between (lower, upper)
        | None -> number lower ^ " or more, if any can"
      in
      (conditions t action, [ sprintf "the fewest that %s: %s" (aim instance a) size ])
  | Impossible (t, action, a) ->
      (conditions t action, [ sprintf "no number can %s" (aim instance a) ])
  | Places (may_stop, action, m, c, now, best, worst) ->
      ( sprintf "A place is 1 plus the number of others with a higher total. With at most %s %s:"
          (number m) (ballots action may_stop),
        [ sprintf "%s is in place %s, at best %s, and at worst %s"
            (name instance c) (number now) (between best) (between worst) ] )
  | OtherCount (r, k, named) ->
      ( sprintf "With the points %s, where %s, the winners for k = %s are %s."
          (numbers r.points) (scoring r) (number k) (listed (name instance) named),
        [] )

let print ~with_ballots instance claims =
  let line text = print_string text; print_char '\n' in
  let print_claim last stated =
    let heading, lines = claim instance stated in
    if heading <> last then line heading;
    List.iter (fun text -> line ("  " ^ text)) lines;
    heading
  in
  line "Valid: the proven checker accepts each claim below.";
  List.iter line (election ~with_ballots instance);
  ignore (List.fold_left print_claim "" claims)
