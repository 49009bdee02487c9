// expect: valid
// A compiler from expressions to a register machine. The code leaves the value in the register that
// was asked for, and writes only to the registers from there up to a bound that is known in advance.
import stainless.collection._
import stainless.lang._
import stainless.math.max

object RegisterCompiler {
  sealed abstract class Expr
  case class Literal(value: BigInt) extends Expr
  case class Binary(operator: Operator, left: Expr, right: Expr) extends Expr

  sealed abstract class Operator
  case object Plus extends Operator
  case object Minus extends Operator
  case object Greatest extends Operator

  def operate(operator: Operator, x: BigInt, y: BigInt): BigInt = operator match {
    case Plus => x + y
    case Minus => x - y
    case Greatest => max(x, y)
  }

  def evaluate(expr: Expr): BigInt = {
    decreases(expr)
    expr match {
      case Literal(value) => value
      case Binary(operator, left, right) => operate(operator, evaluate(left), evaluate(right))
    }
  }

  sealed abstract class Instruction
  case class Assign(target: BigInt, value: BigInt) extends Instruction
  case class Combine(operator: Operator, target: BigInt, source: BigInt) extends Instruction

  case class Registers(values: Map[BigInt, BigInt]) {
    def read(register: BigInt): BigInt = values.getOrElse(register, BigInt(0))

    def write(register: BigInt, value: BigInt): Registers = Registers(values.updated(register, value))
  }

  def execute(instruction: Instruction, state: Registers): Registers = instruction match {
    case Assign(target, value) => state.write(target, value)
    case Combine(operator, target, source) =>
      state.write(target, operate(operator, state.read(target), state.read(source)))
  }

  def run(code: List[Instruction], state: Registers): Registers = {
    decreases(code)
    code match {
      case Nil() => state
      case Cons(instruction, rest) => run(rest, execute(instruction, state))
    }
  }

  def runInSequence(first: List[Instruction], second: List[Instruction], state: Registers): Unit = {
    decreases(first)
    if (first.nonEmpty) runInSequence(first.tail, second, execute(first.head, state))
  }.ensuring(_ => run(first ++ second, state) == run(second, run(first, state)))

  def compile(expr: Expr, target: BigInt): List[Instruction] = {
    decreases(expr)
    expr match {
      case Literal(value) => List[Instruction](Assign(target, value))
      case Binary(operator, left, right) =>
        compile(left, target) ++ compile(right, target + 1) ++ List[Instruction](Combine(operator, target, target + 1))
    }
  }

  def registersNeeded(expr: Expr): BigInt = {
    decreases(expr)
    expr match {
      case Literal(_) => BigInt(1)
      case Binary(_, left, right) => max(registersNeeded(left), registersNeeded(right) + 1)
    }
  }.ensuring(res => res >= 1)

  def after(expr: Expr, target: BigInt, state: Registers): Registers = run(compile(expr, target), state)

  def binaryRunsInThreeSteps(operator: Operator, left: Expr, right: Expr, target: BigInt, state: Registers): Unit = {
    val operands = compile(left, target) ++ compile(right, target + 1)
    runInSequence(compile(left, target), compile(right, target + 1), state)
    runInSequence(operands, List[Instruction](Combine(operator, target, target + 1)), state)
  }.ensuring(_ =>
    after(Binary(operator, left, right), target, state) ==
      execute(Combine(operator, target, target + 1), after(right, target + 1, after(left, target, state))))

  def othersAreUntouched(expr: Expr, target: BigInt, state: Registers, other: BigInt): Unit = {
    require(other < target || other >= target + registersNeeded(expr))
    decreases(expr)
    expr match {
      case Literal(_) => ()
      case Binary(operator, left, right) =>
        binaryRunsInThreeSteps(operator, left, right, target, state)
        othersAreUntouched(left, target, state, other)
        othersAreUntouched(right, target + 1, after(left, target, state), other)
    }
  }.ensuring(_ => after(expr, target, state).read(other) == state.read(other))

  def compilerIsCorrect(expr: Expr, target: BigInt, state: Registers): Unit = {
    decreases(expr)
    expr match {
      case Literal(_) => ()
      case Binary(operator, left, right) =>
        val halfway = after(left, target, state)
        binaryRunsInThreeSteps(operator, left, right, target, state)
        compilerIsCorrect(left, target, state)
        compilerIsCorrect(right, target + 1, halfway)
        othersAreUntouched(right, target + 1, halfway, target)
    }
  }.ensuring(_ => after(expr, target, state).read(target) == evaluate(expr))
}
