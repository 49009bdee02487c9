// expect: rejected
// flags: --keep-going
import stainless.lang._

case class Counter(var n: BigInt)
case class Holder(var held: Counter)

object Kinds {
  def unreadable(x: BigInt): BigInt = { (x + ) * 2 ) } // error: closes nothing // aside: has an error
  def illTyped(x: BigInt): BigInt = x && true // error: `&&` // aside: has an error
  def unsupported(x: BigInt): BigInt = try x finally () // error: not supported // aside: has an error
  def refusedLate(holder: Holder, counter: Counter): BigInt = { // aside: has an error
    holder.held = counter
    counter.n = 1 // error: may share an object
    holder.held.n
  }

  def first(x: BigInt): BigInt = unreadable(x) // aside: depends on `Kinds.unreadable`
  def second(x: BigInt): BigInt = x.ensuring(_ == illTyped(x)) // aside: depends on `Kinds.illTyped`
  def third(x: BigInt, y: BigInt = unsupported(0)): BigInt = x
  def fourth(x: BigInt): BigInt = third(x) // aside: depends on `Kinds.unsupported`
  def fifth(): BigInt = refusedLate(Holder(Counter(0)), Counter(0)) // aside: depends on `Kinds.refusedLate`
  def farther(x: BigInt): BigInt = first(x) // aside: depends on `Kinds.first`

  def right(x: BigInt): BigInt = third(x, 1).ensuring(_ == x)
  def wrong(x: BigInt): BigInt = 1 / x // fails: division by zero
}
