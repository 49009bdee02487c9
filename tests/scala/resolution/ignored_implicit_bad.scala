// expect: rejected
// An implicit of an ignored class still competes on the JVM.
import stainless.annotation._

object Program {
  sealed trait Code { def n: Int }
  case class Plain() extends Code { def n: Int = 1 }
  @ignore final class Special extends Code { def n: Int = 2 }
  def code(using found: Code): Code = found
  given plain: Code = Plain()
  object Inner {
    @ignore given special: Special = new Special
    def found: Code = code // error: `Special`
  }
}
