// expect: valid
object Greeting extends App {
  def twice(n: BigInt): BigInt = {
    println("doubling " + n)
    print(n)
    println()
    n + n
  }.ensuring(_ == 2 * n)

  println(twice(2))
}
