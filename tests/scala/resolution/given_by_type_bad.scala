// expect: invalid
// An import of givens by type leaves the others out.
object Program {
  case class Rate(percent: Int)
  object Rate { given usual: Rate = Rate(1) }
  object Offer {
    given days: Int = 30
    given special: Rate = Rate(2)
  }
  import Offer.{given Int}
  def test(): Unit = assert(summon[Int] == 30 && summon[Rate].percent == 2) // fails: body assertion
}
