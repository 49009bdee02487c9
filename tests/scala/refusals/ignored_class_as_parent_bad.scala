// expect: rejected
// why: an ignored class has parents and members beyond those of the parent that it stands for
import stainless.annotation._

object IgnoredClassAsParent {
  trait Port { def send(data: Any): Int = 1; final def number: Int = 8; def delay: Int }
  trait Closable
  @ignore class Socket extends Port with Closable { def send(byte: Int): Int = 2; def speed: Int = 2; def delay = 3 }
  @extern @pure def connect: Socket = new Socket

  def close(closable: Closable): Int = 2
  def close(any: Any): Int = 1
  extension (port: Port) def speed: Int = 1
  def parent = close(connect) // error: scalac may know more exactly
  def member = connect.speed // error: scalac may know more exactly
  def overload = connect.send(1) // error: scalac may know more exactly
}
