// expect: valid
// why: the members to which an ignored class adds nothing are those of its parent
// scalac differs: it names the override in the ignored class, and ferritic the member that it overrides
import stainless.annotation._

object IgnoredClassAsParent {
  trait Port { def send(data: Any): Int = 1; final def number: Int = 8; def delay: Int }
  trait Closable
  @ignore class Socket extends Port with Closable { def send(byte: Int): Int = 2; def speed: Int = 2; def delay = 3 }
  @extern @pure def connect: Socket = new Socket

  def inherited = assert(connect.number == 8)
  def implemented: Int = connect.delay
}
