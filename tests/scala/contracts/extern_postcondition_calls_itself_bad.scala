// expect: rejected
// why: Nothing would show that a trusted function's postcondition, which calls it again, is well founded.
import stainless.annotation._

object Echo {
  @extern
  def echo(n: BigInt): BigInt = { n }.ensuring(r => echo(n) == r + 1) // error: a contract or a measure of `Echo.echo` calls
}
