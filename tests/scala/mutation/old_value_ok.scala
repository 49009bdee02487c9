// expect: valid
// why: `old` is the state at the call.
import stainless.lang._

object Old {
  case class Account(var balance: BigInt) {
    def deposit(amount: BigInt): Unit = {
      balance += amount
    }.ensuring(_ => balance == old(this).balance + amount)
  }
}
