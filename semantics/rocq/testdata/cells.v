Definition cell : val :=
  λ: "in", let: "c" := alloc 1 in "c".[0] <- "in";; "c".

Definition nudge : val :=
  μ: "retry" "c" "by",
    let: "was" := Load "c" 0 in
    if: CAS "c" 0 "was" (CallPrim (PrimIntOp IntAdd) "was" "by") then "was" else "retry" "c" "by".
