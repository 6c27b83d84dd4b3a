import { PrismaLibSql } from '@prisma/adapter-libsql';

/**
 * libsql 0.5 closes a connection twice, reading freed memory, when every statement on it has been
 * collected. With a statement still alive, that statement closes it, once.
 */
export class SqliteAdapter extends PrismaLibSql {
  override async connect(): ReturnType<PrismaLibSql['connect']> {
    const connection = await super.connect();
    const dispose = connection.dispose.bind(connection);
    connection.dispose = async () => {
      // A file that is no database must still be closed.
      await connection.queryRaw({ sql: 'SELECT 1', args: [], argTypes: [] }).catch(() => {});
      await dispose();
    };
    return connection;
  }
}
