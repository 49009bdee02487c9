package stainless.io

import stainless.annotation._
import stainless.lang._

/** A file that is being read. It has a name for as long as it is open, and a proof must allow for any content. */
case class FileInputStream(var filename: Option[String], var consumed: BigInt) {
  def isOpen: Boolean = filename.isDefined

  @extern
  def close()(implicit @ghost state: State): Boolean = {
    ??? : Boolean
  }.ensuring(_ => !isOpen)

  @extern
  def tryReadByte()(implicit @ghost state: State): Option[Byte] = {
    require(isOpen)
    ??? : Option[Byte]
  }.ensuring(_ => isOpen)

  @extern
  def readInt(implicit @ghost state: State): Int = {
    require(isOpen)
    ??? : Int
  }.ensuring(_ => isOpen)
}

object FileInputStream {
  /** The result is not open if the file cannot be read. */
  @extern
  def open(filename: String)(implicit @ghost state: State): FileInputStream = ???
}

/** A file that is being written. Each method tells whether it succeeded. */
case class FileOutputStream(var filename: Option[String]) {
  def isOpen: Boolean = filename.isDefined

  @extern
  def close(): Boolean = {
    ??? : Boolean
  }.ensuring(_ => !isOpen)

  /** Takes a `Byte`, an `Int`, a `Char` or a `String`. */
  @extern
  def write[A](x: A): Boolean = {
    require(isOpen)
    ??? : Boolean
  }.ensuring(_ => isOpen)
}

object FileOutputStream {
  /** The result is not open if the file cannot be written. */
  @extern
  def open(filename: String): FileOutputStream = ???
}
