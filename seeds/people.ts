import type { Random } from './random';

export function list(text: string): string[] {
  return text.trim().split(/\s*[,\n]\s*/);
}

const FIRST_NAMES = list(`
  Aaliyah, Adam, Aiko, Amara, Ana, Andrés, Anna, Arjun, Astrid, Ben, Björn, Camille, Carlos, Chen, Chloé
  Daniel, David, Deepa, Diego, Elena, Eli, Émile, Emily, Emma, Farah, Fatima, Felix, Grace, Hana, Hassan
  Henry, Imani, Inês, Isaac, Ivan, Jack, James, Jia, John, José, Julia, Kenji, Kofi, Laura, Layla, Leo, Liam
  Lucía, Maria, Mateo, Maya, Mei, Michael, Nadia, Niamh, Noah, Olga, Olivia, Omar, Oscar, Paul, Priya, Rafael
  Renée, Rosa, Ruth, Samuel, Sara, Seán, Sofia, Tariq, Thomas, Uma, Victor, Wei, William, Yara, Yusuf, Zoë`);

const SURNAMES = list(`
  Abbott, Adeyemi, Ali, Álvarez, Andersson, Baker, Bianchi, Brown, Campbell, Carter, Chen, Clark, Cohen, Costa
  D'Angelo, Davis, de Vries, Dubois, Evans, Fischer, Foster, García, Gupta, Haddad, Hall, Hughes, Ito, Jackson
  Jensen, Johnson, Jones, Kaya, Khan, Kim, Kowalski, Lee, Lefèvre, Lewis, López, MacLeod, Martin, McAllister
  McCarthy, McDonald, McKenzie, Mensah, Miller, Moore, Müller, Murphy, Nakamura, Nguyen, Novák, Núñez, O'Brien
  O'Neil, Okafor, Park, Patel, Petrov, Price, Reed, Rice, Rossi, Santos, Schmidt, Shah, Silva, Singh, Smith
  Smith-Hale, Tanaka, Taylor, Thompson, Turner, Walker, Wang, Williams, Wilson, Wright, Yamamoto, Young, Zhang`);

export type Name = readonly [first: string, last: string];

export function randomName(random: Random): Name {
  return [random.pick(FIRST_NAMES), random.pick(SURNAMES)];
}

/** Lower-case ASCII letters and digits only. */
export function slug(text: string): string {
  return text
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
}

/** Hands out email addresses, numbering namesakes as a mail administrator would. */
export class Mailboxes {
  private readonly taken = new Map<string, number>();

  next([first, last]: Name, domain: string): string {
    const local = `${slug(first)}.${slug(last)}`;
    const key = `${local}@${domain}`;
    const count = (this.taken.get(key) ?? 0) + 1;
    this.taken.set(key, count);
    return count === 1 ? key : `${local}${count}@${domain}`;
  }
}
