// expect: valid
// `super[T]` names the parent whose member is meant.
object Program {
  sealed trait First { def n: Int = 1 }
  sealed trait Second { def n: Int = 2 }
  case class Both() extends First with Second { override def n: Int = super[First].n }
  def test(): Unit = assert(Both().n == 1)
}
