// expect: invalid
// Each context bound is an implicit parameter of its own.
object Program {
  case class Width[T](n: BigInt)
  case class Height[T](n: BigInt)
  given Width[Int] = Width(1)
  given Width[Char] = Width(2)
  given Height[Int] = Height(4)
  def total[A: Width: Height, B : Width]: BigInt = summon[Width[A]].n + summon[Height[A]].n + summon[Width[B]].n
  def test(): Unit = assert(total[Int, Char] == 6) // fails: body assertion
}
