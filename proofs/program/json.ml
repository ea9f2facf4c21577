(* Reading JSON strictly. Anything unexpected refuses the certificate. Trusted. *)

(** The parser is our own, since Yojson takes more than JSON: comments, bare keys and bytes that are
    not UTF-8. It also refuses texts that Python writes, and its integers can overflow. *)
type t =
  [ `Null | `Bool of bool | `Integer of Z.t | `Decimal | `Text of string
  | `List of t list | `Assoc of (string * t) list ]

exception Refused = Runtime.Refused

let refuse format = Printf.ksprintf (fun fault -> raise (Refused fault)) format
let require condition fault = if not condition then raise (Refused fault)
let max_digits = 10_000
let max_nesting = 20

(** How many bytes the character at [i] takes in UTF-8. *)
let character_length text i =
  let byte j = if i + j < String.length text then Char.code text.[i + j] else 0 in
  let between low high j = low <= byte j && byte j <= high in
  let length, low, high =
    match text.[i] with
    | '\x00' .. '\x7F' -> (1, 0, 0xFF)
    | '\xC2' .. '\xDF' -> (2, 0x80, 0xBF)
    | '\xE0' -> (3, 0xA0, 0xBF)
    | '\xED' -> (3, 0x80, 0x9F)
    | '\xE1' .. '\xEF' -> (3, 0x80, 0xBF)
    | '\xF0' -> (4, 0x90, 0xBF)
    | '\xF1' .. '\xF3' -> (4, 0x80, 0xBF)
    | '\xF4' -> (4, 0x80, 0x8F)
    | _ -> refuse "it is not UTF-8"
  in
  let continues j = j >= length || between 0x80 0xBF j in
  require (between low high 1 && continues 2 && continues 3) "it is not UTF-8";
  length

(** A surrogate that stands alone, which JSON allows, gets three bytes like its neighbours. *)
let add_code out code =
  if Uchar.is_valid code then Buffer.add_utf_8_uchar out (Uchar.of_int code)
  else List.iter (Buffer.add_uint8 out) [ 0xED; 0x80 + (code / 64 mod 64); 0x80 + (code mod 64) ]

(** Read standard JSON, after any byte-order mark. No key may stand twice in an object. *)
let parse text : t =
  let at = ref 0 and not_json () = refuse "it is not JSON" in
  let peek () = if !at < String.length text then text.[!at] else '\x00' in
  let skip c = peek () = c && (incr at; true) in
  let skip_word word =
    let length = String.length word in
    !at + length <= String.length text && String.sub text !at length = word
    && (at := !at + length; true)
  in
  let skip_spaces () = while skip ' ' || skip '\n' || skip '\r' || skip '\t' do () done in
  let next_is c = skip_spaces (); skip c in
  let expect c = if not (next_is c) then not_json () in
  let digits () =
    let start = !at in
    while '0' <= peek () && peek () <= '9' do incr at done;
    if !at = start then not_json ()
  in
  let number () =
    let start = !at in
    let sign = if skip '-' then 1 else 0 in
    if not (skip '0') then digits ();
    let length = !at - start in
    if skip '.' then digits ();
    if skip 'e' || skip 'E' then (ignore (skip '+' || skip '-'); digits ());
    if !at > start + length then `Decimal
    else (
      require (length - sign <= max_digits) "a number has more than 10,000 digits";
      `Integer (Z.of_substring text ~pos:start ~len:length))
  in
  let hex_digit () =
    match peek () with
    | ('0' .. '9' | 'a' .. 'f' | 'A' .. 'F') as c -> incr at; int_of_string ("0x" ^ String.make 1 c)
    | _ -> not_json ()
  in
  let code_unit () = List.fold_left (fun code _ -> (16 * code) + hex_digit ()) 0 [ 1; 2; 3; 4 ] in
  let code_point () =
    let first = code_unit () in
    let after_first = !at in
    let second = if first / 0x400 = 0x36 && skip_word "\\u" then code_unit () else 0 in
    if second / 0x400 = 0x37 then 0x10000 + (first mod 0x400 * 0x400) + (second mod 0x400)
    else (at := after_first; first)
  in
  let escaped () =
    match String.index_opt {|"\/bfnrt|} (peek ()) with
    | Some i -> incr at; Char.code "\"\\/\b\012\n\r\t".[i]
    | None -> if skip 'u' then code_point () else not_json ()
  in
  let rest_of_text () =
    let out = Buffer.create 16 in
    while not (skip '"') do
      if peek () < ' ' then not_json ()
      else if skip '\\' then add_code out (escaped ())
      else (
        let length = character_length text !at in
        Buffer.add_substring out text !at length;
        at := !at + length)
    done;
    Buffer.contents out
  in
  let items_until closing item =
    let rec more found =
      let found = item () :: found in
      if next_is ',' then more found else (expect closing; List.rev found)
    in
    if next_is closing then [] else more []
  in
  let rec value depth () : t =
    let inside () =
      require (depth + 1 < max_nesting) "lists and objects are nested too deep";
      value (depth + 1)
    in
    if next_is '[' then `List (items_until ']' (inside ()))
    else if skip '{' then (
      let inner = inside () in
      let pair () = expect '"'; let key = rest_of_text () in expect ':'; (key, inner ()) in
      let pairs = items_until '}' pair in
      let keys = List.sort_uniq compare (List.map fst pairs) in
      require (List.compare_lengths keys pairs = 0) "a key stands twice";
      `Assoc pairs)
    else if skip '"' then `Text (rest_of_text ())
    else
      match peek () with
      | 'n' when skip_word "null" -> `Null
      | 't' when skip_word "true" -> `Bool true
      | 'f' when skip_word "false" -> `Bool false
      | _ -> number ()
  in
  ignore (skip_word "\xEF\xBB\xBF");
  let json = value 0 () in
  skip_spaces ();
  if !at < String.length text then not_json () else json

let rec count_values : t -> int = function
  | `List items -> List.fold_left (fun count item -> count + count_values item) 1 items
  | `Assoc pairs -> count_values (`List (List.map snd pairs))
  | _ -> 1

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

let integer : t -> Z.t = function `Integer n -> n | _ -> refuse "an integer is expected"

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

let text : t -> string = function `Text s -> s | _ -> refuse "a text is expected"
let flag : t -> bool = function `Bool b -> b | _ -> refuse "true or false is expected"

let one_of words json =
  match List.assoc_opt (text json) words with
  | Some meaning -> meaning
  | None -> refuse "one of %s is expected" (String.concat ", " (List.map fst words))
