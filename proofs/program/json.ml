(* Reading JSON strictly. Anything unexpected refuses the certificate. Trusted. *)

(** Numbers and texts stay as they are written. Yojson's own reading of integers can overflow
    unnoticed: version 2.0 takes 46116860184273879041 for 1. *)
type t = Yojson.Raw.t

exception Refused = Runtime.Refused

let refuse format = Printf.ksprintf (fun fault -> raise (Refused fault)) format
let require condition fault = if not condition then raise (Refused fault)
let max_digits = 10_000
let max_nesting = 20

(** Yojson also reads comments, tuples and bare words, which are not JSON. *)
let require_plain text =
  let depth = ref 0 and quoted = ref false and escaped = ref false in
  let visit c =
    if !escaped then escaped := false
    else if !quoted then (
      require (c >= ' ') "a text holds a control character";
      escaped := c = '\\';
      quoted := c <> '"')
    else
      match c with
      | '"' -> quoted := true
      | '[' | '{' ->
          incr depth;
          require (!depth < max_nesting) "lists and objects are nested too deep"
      | ']' | '}' -> decr depth
      | '0' .. '9' | ',' | ':' | ' ' | '\n' -> ()
      | _ -> require (String.contains "\t\r+-.E truefalsenull" c) "it is not JSON"
  in
  String.iter visit text

(** Count every value, and refuse a key that stands twice or an integer that is too long. *)
let rec count_values (json : t) =
  let add count value = count + count_values value in
  match json with
  | `List items -> List.fold_left add 1 items
  | `Assoc pairs ->
      let keys = List.map fst pairs in
      require (List.compare_lengths (List.sort_uniq compare keys) keys = 0) "a key stands twice";
      List.fold_left add 1 (List.map snd pairs)
  | `Intlit digits ->
      let sign = if digits.[0] = '-' then 1 else 0 in
      require (String.length digits - sign <= max_digits) "a number has more than 10,000 digits";
      1
  | _ -> 1

let parse text : t =
  require_plain text;
  try Yojson.Raw.from_string text with Yojson.Json_error _ -> refuse "it is not JSON"

(** The keys of an object. One that is not [allowed] could state anything. *)
let fields ~allowed : t -> (string * t) list = function
  | `Assoc pairs ->
      let check (key, _) =
        if not (List.mem key allowed) then
          refuse "the key %S would go unchecked" (String.sub key 0 (min 40 (String.length key)))
      in
      List.iter check pairs;
      pairs
  | _ -> refuse "an object is expected"

let has key : t -> bool = function `Assoc pairs -> List.mem_assoc key pairs | _ -> false

let optional read key pairs =
  try Option.map read (List.assoc_opt key pairs) with Refused fault -> refuse "in %S, %s" key fault

let field read key pairs =
  match optional read key pairs with Some value -> value | None -> refuse "%S is missing" key

let default absent read key pairs = Option.value (optional read key pairs) ~default:absent
let nullable read : t -> _ = function `Null -> None | json -> Some (read json)

let integer : t -> Z.t = function
  | `Intlit digits -> Z.of_string digits
  | _ -> refuse "an integer is expected"

(** Every value of Coq's type [nat] must come through here. *)
let natural json =
  let n = integer json in
  require (Z.sign n >= 0) "a number is negative";
  n

let positive json =
  let n = integer json in
  require (Z.sign n > 0) "a number is below 1";
  n

let list read : t -> _ = function
  | `List items -> List.map read items
  | _ -> refuse "a list is expected"

let text : t -> string = function
  | `Stringlit quoted -> (
      try Yojson.Safe.(Util.to_string (from_string quoted))
      with Yojson.Json_error _ -> refuse "a text is not Unicode")
  | _ -> refuse "a text is expected"

let flag : t -> bool = function `Bool b -> b | _ -> refuse "true or false is expected"

let one_of words json =
  match List.assoc_opt (text json) words with
  | Some meaning -> meaning
  | None -> refuse "one of %s is expected" (String.concat ", " (List.map fst words))
