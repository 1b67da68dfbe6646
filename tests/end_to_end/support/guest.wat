;; The module behind `Guest`. Text number t is a length at 2048 + 1024 t, and then its bytes.
(module
  (import "axprof:plugin/meter@1.0.0" "phase" (func $named_phase (param i32 i32)))
  (import "axprof:plugin/meter@1.0.0" "pause" (func $pause))
  (import "axprof:plugin/meter@1.0.0" "resume" (func $resume))
  (import "axprof:plugin/meter@1.0.0" "heap" (func $heap (param i64)))
  (import "axprof:plugin/log@1.0.0" "write" (func $write (param i32 i32)))
  ;;IMPORTS
  (memory (export "memory") 2)
  (global $free (mut i32) (i32.const 0x10000))
  (global $random (mut i64) (i64.const 0))
  (data (i32.const 8) "n")
  ;;DATA
  ;;FIELDS

  (func $allocate (export "cabi_realloc") (param i32 i32 i32) (param $bytes i32) (result i32)
    (global.get $free)
    (global.set $free
      (i32.and (i32.add (i32.add (global.get $free) (local.get $bytes)) (i32.const 7)) (i32.const -8)))
    (if (i32.ge_u (i32.shr_u (global.get $free) (i32.const 16)) (memory.size))
      (then (drop (memory.grow (i32.add (i32.shr_u (local.get $bytes) (i32.const 16)) (i32.const 1)))))))

  (func $text (param $number i32) (result i32 i32)
    (local.set $number (i32.add (i32.const 2048) (i32.shl (local.get $number) (i32.const 10))))
    (i32.add (local.get $number) (i32.const 4))
    (i32.load (local.get $number)))
  (func $phase (param i32) (call $named_phase (call $text (local.get 0))))
  (func $log (param i32) (call $write (call $text (local.get 0))))

  (func $result (param $list i32) (param $length i32) (param $failed i32) (result i32)
    (i32.store (i32.const 16) (local.get $failed))
    (i32.store (i32.const 20) (local.get $list))
    (i32.store (i32.const 24) (local.get $length))
    (i32.const 16))
  (func $error (param i32) (result i32) (call $result (call $text (local.get 0)) (i32.const 1)))
  (func $nodes (param i32) (result i32) (call $result (i32.const 0x8000) (local.get 0) (i32.const 0)))

  (func $burn (param $times i64)
    (loop $again
      (br_if $again (i64.gt_s (local.tee $times (i64.sub (local.get $times) (i64.const 1))) (i64.const 0)))))

  ;; Knuth's 64-bit linear congruential generator, of which the top 53 bits are used.
  (func $uniform (result f64)
    (global.set $random
      (i64.add (i64.mul (global.get $random) (i64.const 6364136223846793005)) (i64.const 1442695040888963407)))
    (f64.mul (f64.convert_i64_u (i64.shr_u (global.get $random) (i64.const 11))) (f64.const 0x1p-53)))

  (func (export "axprof:plugin/algorithm@1.0.0#describe") (result i32)
    ;; The parameter, at 128: its name, and `some(integer(1))`.
    (i64.store (i32.const 128) (i64.const 0x1_0000_0008))
    (i32.store8 (i32.const 144) (i32.const 1))
    (i32.store8 (i32.const 152) (i32.const 1))
    (i64.store (i32.const 160) (i64.const 1))
    ;; The description, at 64: the name, and the list of one parameter.
    (i32.store (i32.const 64) (i32.const 1028))
    (i32.store (i32.const 68) (i32.load (i32.const 1024)))
    (i64.store (i32.const 80) (i64.const 0x1_0000_0080))
    (i32.const 64))

  (func (export "axprof:plugin/algorithm@1.0.0#load") (param i32 i32) (result i32)
    ;;LOAD
    (call $nodes (i32.const 0)))

  (func $run (export "axprof:plugin/algorithm@1.0.0#run")
    (param $arguments i32) (param i32) (param $seed i64) (result i32)
    (local $n i64) (local $i i64) (local $j i64)
    (local.set $n (i64.load offset=16 (local.get $arguments)))
    (global.set $random (local.get $seed))
    (f64.store (i32.const 0x8008) (block (result f64)
      ;;BODY
    ))
    (i32.store8 (i32.const 0x8000) (i32.const 3))
    (call $nodes (i32.const 1))))
