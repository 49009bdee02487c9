// expect: rejected
// why: an argument may suit a nearer conversion for scalac, and a union that is a type argument may not take it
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

  def parameter = Hand[Ace | King]().add(Joker()) // error: scalac may know more exactly
  def argument = {
    implicit def forAces(table: Table): ForAces = new ForAces(table)
    val card = pick(Ace(), (_: Card) => 0)
    Table().lay(card) // error: scalac may know more exactly
  }
}
