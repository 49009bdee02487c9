// expect: rejected
// why: The half-built instance reaches code that reads its later `val`: by printing, and as another one's argument.
case class Label(n: Int) {
  val text: String = s"${(this, n)}" // error: may read `name`
  val name: String = "label"
  override def toString: String = name
}

sealed trait Party { def greet(other: Guest): Int }
case class Host() extends Party { def greet(other: Guest): Int = other.seat }
case class Guest() extends Party {
  def greet(other: Guest): Int = 0
  val met: Int = meet(this, Guest.stranger) & meet(Host(), this) // error: may read `seat`
  val seat: Int = 1
}
object Guest { @stainless.annotation.extern def stranger: Guest = ??? }
def meet(party: Party, guest: Guest): Int = party.greet(guest)
