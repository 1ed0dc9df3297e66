// The log of the sample shop's application, in Logback's layout. It tells why the access log's requests failed.

export interface ShopRequest {
  time: number;
  server: string;
  path: string;
  client: string;
  status: number;
  duration: number;
}

const frames = (...places: string[]): string => places.map((place) => `\n\tat ${place}`).join('');

const SERVER_FRAMES = frames(
  'org.springframework.web.method.support.InvocableHandlerMethod.doInvoke(InvocableHandlerMethod.java:255)',
  'org.springframework.web.servlet.DispatcherServlet.doDispatch(DispatcherServlet.java:1089)',
  'org.springframework.web.servlet.FrameworkServlet.service(FrameworkServlet.java:885)',
  'org.apache.catalina.core.StandardWrapperValve.invoke(StandardWrapperValve.java:167)',
  'java.base/java.lang.Thread.run(Thread.java:1583)',
);

const PAYMENT_TRACE =
  '\nexample.shop.PaymentException: the payment could not be confirmed' +
  frames('example.shop.Payments.charge(Payments.java:88)', 'example.shop.Checkout.submit(Checkout.java:54)') +
  SERVER_FRAMES +
  '\nCaused by: java.net.SocketTimeoutException: no answer from pay.example:443' +
  frames(
    'java.base/sun.nio.ch.NioSocketImpl.timedRead(NioSocketImpl.java:278)',
    'java.base/java.net.Socket$SocketInputStream.read(Socket.java:1099)',
    'org.apache.hc.core5.http.impl.io.HttpRequestExecutor.execute(HttpRequestExecutor.java:175)',
    'example.shop.PaymentClient.post(PaymentClient.java:131)',
  ) +
  '\n\t... 7 more';

const PRICE_TRACE =
  '\njava.lang.NullPointerException: the price list has no entry for this currency' +
  frames('example.shop.Prices.convert(Prices.java:37)', 'example.shop.Pages.render(Pages.java:112)') +
  SERVER_FRAMES;

type Entry = [level: string, logger: string, message: string];

function entriesFor({ path, status, duration }: ShopRequest, order: string): Entry[] {
  if (status === 500) return [['ERROR', 'Pages', `Could not answer ${path}${PRICE_TRACE}`]];
  if (path === '/account/login')
    return [status === 401 ? ['WARN', 'Accounts', 'Wrong password'] : ['INFO', 'Accounts', 'Signed in']];
  if (path !== '/api/checkout') return [['DEBUG', 'Cart', 'Added an item']];
  const entries: Entry[] = [['INFO', 'Checkout', `Placing order ${order}`]];
  if (duration > 3000)
    entries.push(['WARN', 'Payments', `The provider is slow to answer for order ${order}`]);
  if (status === 503) entries.push(['ERROR', 'Checkout', `Order ${order} failed${PAYMENT_TRACE}`]);
  else entries.push(['INFO', 'Checkout', `Order ${order} is paid`]);
  return entries;
}

export function applicationLog(requests: ShopRequest[]): string {
  const lines = requests.flatMap((request, number) => {
    const { time, server, client, duration } = request;
    const entries = entriesFor(request, `A-${10_000 + number}`);
    return entries.map(([level, logger, message], step) => {
      // The access log has the second in which a request ended.
      const instant =
        time +
        ((number * 37) % 1000) -
        Math.round((duration * (entries.length - 1 - step)) / Math.max(1, entries.length - 1));
      const stamp = new Date(instant).toISOString().replace('T', ' ').slice(0, -1);
      const text = message.replace(/$/m, ` client=${client} server=${server}`);
      return {
        instant,
        text: `${stamp} ${level.padEnd(5)} [http-${1 + (number % 8)}] shop.${logger} - ${text}\n`,
      };
    });
  });
  return lines
    .sort((a, b) => a.instant - b.instant)
    .map(({ text }) => text)
    .join('');
}
