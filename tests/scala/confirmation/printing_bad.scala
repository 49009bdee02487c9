// expect: invalid
// confirmed: true
object Greeting {
  def share(n: BigInt): Unit = {
    println("sharing")
    println(10 / n) // fails: division by zero
  }
}
