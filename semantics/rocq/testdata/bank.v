From intdet.lang Require Import syntax notations.
From sample Require Import cells.

(* A comment may hold Definition hidden : val := λ: "x", "x". and a string with "*)". *)
Definition twice (e : expr) : expr := e ;; e.

Section accounts.
Context `{someClass Σ} (fee : val) (rate : val -> nat).
Variable limit : Z.

Definition charge : val :=
  λ: "account", ignore (nudge "account" (0 '- fee)).

#[local] Definition settle : expr :=
  λ: "account" <>,
    twice (charge "account");;
    Assert ("account".[0] '≥ limit).

Lemma charge_ok : True.
Proof. exact I. Qed.

Definition priced : val := λ: "x", rate "x".
End accounts.

Definition demo : val :=
  λ: "length",
    let: "cell" := cell 10%Z in
    let: "all" := prods [Var "cell"; Var "length"] (^(-1)) in
    Par (settle 1 0 (proj 2 0 "all") VUnit) (charge 3 "cell");;
    Pair ("cell".[0] '+ 1 '* 2 'max "length") (proj 2 2 "all").

Definition by_cases (b : bool) : val := match b with true => VUnit | false => VUnit end.
Definition needs_it : val := λ: <>, by_cases true.
Definition open_term : val := λ: "x", "y".
Definition not_a_program : nat := 3.
