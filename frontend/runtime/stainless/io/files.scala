package stainless.io

import java.nio.file.{Files, Paths, StandardOpenOption}
import scala.util.{Try => Attempt}
import stainless.lang.{None, Option, Some}

case class FileInputStream(var filename: Option[String], var consumed: BigInt) {
  private lazy val bytes = Attempt(Files.readAllBytes(Paths.get(filename.get))).getOrElse(Array[Byte]())

  def isOpen: Boolean = filename.isDefined

  def close()(implicit state: State): Boolean = {
    filename = None[String]()
    true
  }

  def tryReadByte()(implicit state: State): Option[Byte] =
    if (consumed < 0 || consumed >= bytes.length) None[Byte]()
    else {
      consumed += 1
      Some(bytes(consumed.toInt - 1))
    }

  /** The next word in decimal, or 0 if it is none. */
  def readInt(implicit state: State): Int = {
    val start = bytes.indexWhere(byte => !byte.toChar.isWhitespace, consumed.toInt) max consumed.toInt
    val word = bytes.view.drop(start).map(_.toChar).takeWhile(!_.isWhitespace).mkString
    consumed = BigInt(start + word.length)
    Attempt(word.toInt).getOrElse(0)
  }
}

object FileInputStream {
  def open(filename: String)(implicit state: State): FileInputStream =
    FileInputStream(if (new java.io.File(filename).canRead) Some(filename) else None[String](), BigInt(0))
}

case class FileOutputStream(var filename: Option[String]) {
  def isOpen: Boolean = filename.isDefined

  def close(): Boolean = {
    filename = None[String]()
    true
  }

  def write[A](x: A): Boolean = {
    val bytes = x match {
      case byte: Byte => Array(byte)
      case other => other.toString.getBytes("UTF-8")
    }
    Attempt(Files.write(Paths.get(filename.get), bytes, StandardOpenOption.APPEND)).isSuccess
  }
}

object FileOutputStream {
  def open(filename: String): FileOutputStream = {
    val isCreated = Attempt(Files.write(Paths.get(filename), Array[Byte]())).isSuccess
    FileOutputStream(if (isCreated) Some(filename) else None[String]())
  }
}
