// expect: valid
// A compiler from expressions to a stack machine. The code never underflows the stack, leaves the
// expression's value on top and the rest untouched, and stays right after a peephole pass.
import stainless.collection.*
import stainless.lang.*

object StackCompiler:
  enum Expr:
    case Literal(value: BigInt)
    case Variable(name: BigInt)
    case Negation(operand: Expr)
    case Sum(left: Expr, right: Expr)
    case Difference(left: Expr, right: Expr)
  import Expr.*

  enum Instruction:
    case Push(value: BigInt)
    case Load(name: BigInt)
    case Negate
    case Add
  import Instruction.*

  def evaluate(expr: Expr, env: BigInt => BigInt): BigInt =
    decreases(expr)
    expr match
      case Literal(value) => value
      case Variable(name) => env(name)
      case Negation(operand) => -evaluate(operand, env)
      case Sum(left, right) => evaluate(left, env) + evaluate(right, env)
      case Difference(left, right) => evaluate(left, env) - evaluate(right, env)

  /** The final stack, or nothing after an underflow. */
  def run(code: List[Instruction], env: BigInt => BigInt, stack: List[BigInt]): Option[List[BigInt]] =
    decreases(code)
    code match
      case Nil() => Some[List[BigInt]](stack)
      case Cons(instruction, rest) =>
        execute(instruction, env, stack) match
          case Some(next) => run(rest, env, next)
          case None() => None[List[BigInt]]()

  def execute(instruction: Instruction, env: BigInt => BigInt, stack: List[BigInt]): Option[List[BigInt]] =
    (instruction, stack) match
      case (Push(value), _) => Some[List[BigInt]](value :: stack)
      case (Load(name), _) => Some[List[BigInt]](env(name) :: stack)
      case (Negate, Cons(x, below)) => Some[List[BigInt]](Cons[BigInt](-x, below))
      case (Add, Cons(y, Cons(x, below))) => Some[List[BigInt]](Cons[BigInt](x + y, below))
      case _ => None[List[BigInt]]()

  /** The code for `expr`, followed by `next`. */
  def compile(expr: Expr, next: List[Instruction]): List[Instruction] =
    decreases(expr)
    expr match
      case Literal(value) => Push(value) :: next
      case Variable(name) => Load(name) :: next
      case Negation(operand) => compile(operand, Negate :: next)
      case Sum(left, right) => compile(left, compile(right, Add :: next))
      case Difference(left, right) => compile(left, compile(right, Negate :: Add :: next))

  def compiledCodePushesValue(expr: Expr, next: List[Instruction], env: BigInt => BigInt, stack: List[BigInt]): Unit = {
    decreases(expr)
    expr match
      case Negation(operand) => compiledCodePushesValue(operand, Negate :: next, env, stack)
      case Sum(left, right) =>
        compiledCodePushesValue(left, compile(right, Add :: next), env, stack)
        compiledCodePushesValue(right, Add :: next, env, evaluate(left, env) :: stack)
      case Difference(left, right) =>
        compiledCodePushesValue(left, compile(right, Negate :: Add :: next), env, stack)
        compiledCodePushesValue(right, Negate :: Add :: next, env, evaluate(left, env) :: stack)
      case _ => ()
  }.ensuring(_ => run(compile(expr, next), env, stack) == run(next, env, evaluate(expr, env) :: stack))

  /** Prepends an instruction, and does at once what needs only constants. */
  def fuse(instruction: Instruction, code: List[Instruction]): List[Instruction] = (instruction, code) match
    case (Push(x), Cons(Negate, rest)) => Push(-x) :: rest
    case (Push(x), Cons(Push(y), Cons(Add, rest))) => Push(x + y) :: rest
    case _ => instruction :: code

  def peephole(code: List[Instruction]): List[Instruction] = {
    decreases(code)
    code match
      case Nil() => code
      case Cons(instruction, rest) => fuse(instruction, peephole(rest))
  }.ensuring(res => res.size <= code.size)

  def fuseIsSafe(first: Instruction, code: List[Instruction], env: BigInt => BigInt, stack: List[BigInt]): Boolean = {
    run(fuse(first, code), env, stack) == run(first :: code, env, stack)
  }.holds

  def peepholeIsSafe(code: List[Instruction], env: BigInt => BigInt, stack: List[BigInt]): Unit = {
    decreases(code)
    code match
      case Nil() => ()
      case Cons(instruction, rest) =>
        assert(fuseIsSafe(instruction, peephole(rest), env, stack))
        execute(instruction, env, stack) match
          case Some(next) => peepholeIsSafe(rest, env, next)
          case None() => ()
  }.ensuring(_ => run(peephole(code), env, stack) == run(code, env, stack))

  def compilerIsCorrect(expr: Expr, env: BigInt => BigInt): Boolean = {
    val code = compile(expr, Nil[Instruction]())
    compiledCodePushesValue(expr, Nil[Instruction](), env, Nil[BigInt]())
    peepholeIsSafe(code, env, Nil[BigInt]())
    run(peephole(code), env, Nil[BigInt]()) == Some[List[BigInt]](List(evaluate(expr, env)))
  }.holds
