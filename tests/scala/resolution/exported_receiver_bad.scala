// expect: invalid
// The receiver of an exported member is evaluated, even if the member has no use for it.
object Program {
  object Units { def metre: BigInt = 1 }
  case class Ruler(length: BigInt) { export Units.metre }
  def test(): BigInt = Ruler(BigInt(6) / 0).metre // fails: division by zero
}
