// expect: rejected
class Bank(val rate: Int) {
  class Loan { def cost: Int = rate }
  def theirs(other: Bank): Int = (new other.Loan {}).cost // error: can be used only inside its class
}
