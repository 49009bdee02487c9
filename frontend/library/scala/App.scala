package scala

import stainless.annotation._

/** An object that extends it is a program. As in Scala 3, its body runs when it is initialised. */
trait App {
  @ignore protected def args: Array[String] = ???
  @ignore def main(args: Array[String]): Unit = ???
  @ignore def executionStart: Long = ???
  @ignore def delayedInit(body: => Unit): Unit = ???
}
