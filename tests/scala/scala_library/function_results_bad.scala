// expect: invalid
object FunctionResults {
  def codes(): Unit = assert("a".map(_ => 65).mkString == "A") // fails: body assertion
  def chained(numbers: List[Int]): List[Int] = numbers.filter(_ >= 0).map(100 / _) // fails: division by zero
}
