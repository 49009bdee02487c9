// expect: valid
// why: an exact argument and an exact type argument choose as they do for scalac
object InexactArgumentOrParameter {
  def pick[T](value: T, use: T => Int): T = value

  sealed trait Card
  case class Ace() extends Card
  case class King() extends Card
  case class Joker() extends Card
  case class Hand[T]() { def add(card: T): Int = 1; def add(any: Any, count: Int = 1): Int = 2 }
  case class Table()
  class ForAces(table: Table) { def lay(ace: Ace): Int = 1 }
  class ForAll(table: Table) { def lay(any: Any): Int = 2 }
  implicit def forAll(table: Table): ForAll = new ForAll(table)

  def parameter = assert(Hand[Joker]().add(Joker()) == 1)
  def argument = {
    implicit def forAces(table: Table): ForAces = new ForAces(table)
    assert(Table().lay(Ace()) == 1)
  }
}
