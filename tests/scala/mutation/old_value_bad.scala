// expect: invalid
// confirmed: true
// why: The balance has changed by then.
import stainless.lang._

object Old {
  case class Account(var balance: BigInt) {
    def deposit(amount: BigInt): Unit = {
      balance += amount // fails: postcondition
    }.ensuring(_ => balance == old(this).balance)
  }
}
