// expect: rejected
// why: the copy holds the same account, so it sees the write
import stainless.collection._
import stainless.lang._

case class Account(var balance: BigInt)

def unchanged(account: Account): Unit = {
  val list = List(account).toScala // error: `toScala`
  val copy = List.fromScala[Account](list) // error: `fromScala`
  val before = snapshot(copy)
  account.balance += 1
  assert(copy == before)
}
