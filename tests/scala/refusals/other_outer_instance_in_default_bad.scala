// expect: rejected
class Bank(val rate: Int) {
  def charge(amount: Int = { def usual = rate; usual }): Int = amount
  def theirs(other: Bank): Int = other.charge() // error: a local `def` in a default argument
}
