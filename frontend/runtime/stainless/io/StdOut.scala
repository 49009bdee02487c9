package stainless.io

object StdOut {
  def print[A](x: A)(implicit state: State = newState): Unit = Console.print(x)
  def println[A](x: A)(implicit state: State = newState): Unit = Console.println(x)
  def println(): Unit = Console.println()
}
