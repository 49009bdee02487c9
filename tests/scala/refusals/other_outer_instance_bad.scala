// expect: rejected
class Bank(val rate: Int) {
  class Loan { def cost: Int = rate }
  class Lease { def cost: Int = rate }
  class Bond { def cost: Int = rate }
  class Share { def cost: Int = rate }
  trait Quote { def price(n: Int): Int; def cost: Int = rate }
  object Fee { def cost: Int = rate }
  object Tax { def levy: Int = rate }
  export Tax.levy
  def charge(amount: Int = Fee.cost): Int = amount

  def byObject: Int = new Central.Loan().cost // error: uses the instance around it
  def byParent: Int = (new Central.Lease {}).cost // error: uses the instance around it
  def byAlias(other: Bank): Int = { type Theirs = other.Bond; new Theirs().cost } // error: uses the instance around it
  def byDefault(other: Bank): Int = other.charge() // error: uses the instance around it
  def byExport(other: Bank): Int = other.levy // error: uses the instance around it
  def byLiteral(other: Bank): Int = { val quote: other.Quote = n => n; quote.cost } // error: uses the instance around it
  class Branch extends Bank(3) { def own: Int = new Share().cost } // error: uses the instance around it
}
object Central extends Bank(2)
