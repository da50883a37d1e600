import { detectUnicode } from '@faultline/java';
import iconv from 'iconv-lite';
import { peek } from './bytes';

export async function* decodeText(bytes: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const { head, all } = await peek(bytes, 4096);
  const decoder = iconv.getDecoder(detectUnicode(Buffer.concat(head)) ?? 'utf-8');
  for await (const chunk of all) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}
