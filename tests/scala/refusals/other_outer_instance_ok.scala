// expect: valid
class Bank(val rate: Int) {
  class Loan { def cost: Int = rate }
  class Form { def pages: Int = 4 }
  case class Note(n: Int) { def cost: Int = rate }
  object Fee { def cost: Int = rate }
  export Fee.cost
  def charge(amount: Int = Fee.cost): Int = amount

  def own(): Unit = {
    assert((new Loan {}).cost == rate && charge() == rate && cost == rate)
    assert(Note(1).copy(n = 2).cost == rate)
  }
  def usesNothingAround(): Unit = assert(new Central.Form().pages == 4)
}
object Central extends Bank(2) {
  def number(note: Note): Int = note match { case Note(n) => n }
}
